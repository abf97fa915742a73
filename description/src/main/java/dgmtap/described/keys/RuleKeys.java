package dgmtap.described.keys;

import dgmtap.finding.CommonRules;
import dgmtap.finding.Rule;
import dgmtap.finding.Severity;
import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.tree.Attribute;
import dgmtap.ksy.tree.StructType;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of the rules that a type lists.
 *
 * @param when whether the rule is broken
 * @param field the attribute whose bytes are at fault; null for the whole structure
 * @param says completes the sentence "TYPE from NAME ..."
 */
public record RuleKeys(Rule rule, Formula when, @Nullable Attribute field, Template says) {
    private static final Pattern CODE = Pattern.compile("[a-z][a-z0-9-]{0,39}");

    static RuleKeys read(CompiledDescription compiled, StructType scope, Yaml.Mapping keys) {
        keys.allowOnly(List.of("code", "when", "field", "says", "fix", "severity"));
        Yaml code = keys.require("code");
        if (!CODE.matcher(code.text()).matches()) {
            throw code.error(
                    Sanitiser.quote(code.text()) + " is no code",
                    "use at most 40 small letters, digits and dashes, as in door-number");
        }
        Yaml when = keys.require("when");
        Yaml says = keys.has("says")
                ? keys.require("says")
                : new Yaml.Scalar(when.location(), "has " + when.text().strip().replaceAll("[{}]", ""), false);
        Rule rule = CommonRules.ALL.stream()
                .filter(common -> common.code().equals(code.text()))
                .findFirst()
                .orElseGet(() -> new Rule(
                        code.text(),
                        severity(keys.get("severity")),
                        "",
                        Sanitiser.clean("A message " + says.text().strip() + "."),
                        Sanitiser.clean(keys.require("fix").text().strip().replace('\n', ' '))));
        return new RuleKeys(
                rule,
                Formula.condition(compiled, scope, when),
                keys.has("field") ? TypeKeys.attribute(scope, keys.require("field")) : null,
                Template.read(compiled, scope, says));
    }

    private static Severity severity(@Nullable Yaml yaml) {
        if (yaml == null) {
            return Severity.ERROR;
        }
        return Stream.of(Severity.values())
                .filter(severity -> Words.label(severity).equals(yaml.text()))
                .findFirst()
                .orElseThrow(() ->
                        yaml.error(Sanitiser.quote(yaml.text()) + " is no severity", "write error, warning or note"));
    }
}
