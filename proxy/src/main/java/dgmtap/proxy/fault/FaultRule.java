package dgmtap.proxy.fault;

import static java.util.Objects.requireNonNullElse;

import dgmtap.filter.Filter;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.random.SeededRandom;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One {@code --fault} option: {@code FILTER => ACTION [once] [probability P] [seed N]}. It remembers whether it has
 * been applied, so it is for one thread.
 */
public final class FaultRule {
    private static final String ACTIONS = "delay TIME, drop, duplicate, corrupt FIELD, split or close";
    /** These come from the analysis, which sees a message only after it has been forwarded. */
    private static final List<String> NAMES_FROM_ANALYSIS = List.of(
            "signature",
            "hashes",
            "finding",
            "severity",
            "culprit",
            "index",
            "frame.number",
            "packet",
            "frame.time_relative");

    private static final Pattern TIME = Pattern.compile("(\\d{1,6}(?:\\.\\d{1,3})?)(ms|s)");

    private final Filter filter;
    private final Action action;
    private double probability = 1;
    private Random random = new Random(1);
    private boolean once;
    private boolean isUsedUp;

    private FaultRule(Filter filter, Action action) {
        this.filter = filter;
        this.action = action;
    }

    /**
     * Reads a rule, whose filter may use the fields of these protocols.
     *
     * @throws FilterException if the part before the arrow is wrong
     * @throws BadRuleException if anything else is
     */
    public static FaultRule parse(String text, List<Protocol> protocols) throws FilterException, BadRuleException {
        int arrow = text.lastIndexOf("=>");
        if (arrow < 0) {
            throw new BadRuleException("it has no \"=>\"; write FILTER => ACTION, as in 'type == ROUND => drop once'");
        }
        Filter filter = Filter.parse(text.substring(0, arrow), protocols);
        requireKnownBeforeForwarding(filter);
        Deque<String> words =
                new ArrayDeque<>(List.of(text.substring(arrow + 2).strip().split("[\\s=]+", 0)));
        FaultRule rule = new FaultRule(filter, action(words, protocols));
        while (!words.isEmpty()) {
            rule.option(words);
        }
        return rule;
    }

    /** Refuses a filter that cannot be decided before a message is forwarded. */
    public static void requireKnownBeforeForwarding(Filter filter) throws BadRuleException {
        for (String name : NAMES_FROM_ANALYSIS) {
            if (filter.uses(name)) {
                throw new BadRuleException(
                        name + " is not known until a message has been forwarded, so it cannot pick one");
            }
        }
    }

    private static Action action(Deque<String> words, List<Protocol> protocols) throws BadRuleException {
        String word = requireNonNullElse(words.poll(), "");
        return switch (word) {
            case "delay" -> new Action.Delay(time(requireNonNullElse(words.poll(), "")));
            case "drop" -> new Action.Drop();
            case "duplicate" -> new Action.Duplicate();
            case "corrupt" -> new Action.Corrupt(field(requireNonNullElse(words.poll(), ""), protocols));
            case "split" -> new Action.Split();
            case "close" -> new Action.Close();
            default -> throw new BadRuleException(Sanitiser.quote(word) + " is no action; there are " + ACTIONS);
        };
    }

    private static Duration time(String word) throws BadRuleException {
        Matcher parts = TIME.matcher(word);
        if (!parts.matches()) {
            throw new BadRuleException("delay needs a time, such as 200ms or 1.5s");
        }
        return Duration.ofMillis(
                Math.round(Double.parseDouble(parts.group(1)) * (parts.group(2).equals("s") ? 1000 : 1)));
    }

    private static String field(String name, List<Protocol> protocols) throws BadRuleException {
        List<String> known = protocols.stream()
                .flatMap(protocol -> protocol.vocabulary().fields().keySet().stream())
                .toList();
        if (name.isEmpty()) {
            throw new BadRuleException("corrupt needs a field, such as signature");
        } else if (!known.contains(name)) {
            throw new BadRuleException("there is no field " + Sanitiser.quote(name)
                    + Words.nearest(name, known)
                            .map(near -> "; did you mean " + near + "?")
                            .orElse(""));
        }
        return name;
    }

    private void option(Deque<String> words) throws BadRuleException {
        String word = words.remove();
        try {
            switch (word) {
                case "once" -> once = true;
                case "probability" -> probability = Double.parseDouble(requireNonNullElse(words.poll(), ""));
                case "seed" -> random = new SeededRandom(Long.parseLong(requireNonNullElse(words.poll(), "")));
                default -> throw new BadRuleException(Sanitiser.quote(word) + " is not once, probability P or seed N");
            }
        } catch (NumberFormatException e) {
            throw new BadRuleException(word + " needs a number");
        }
        if (Double.isNaN(probability) || probability < 0 || probability > 1) {
            throw new BadRuleException("a probability lies between 0 and 1");
        }
    }

    /** The action of the first rule that applies to this message. */
    public static Optional<Action> choose(List<FaultRule> rules, Message message) {
        for (FaultRule rule : rules) {
            if (rule.appliesTo(message)) {
                return Optional.of(rule.action);
            }
        }
        return Optional.empty();
    }

    /** Whether its filter mentions this name. */
    public boolean uses(String name) {
        return filter.uses(name);
    }

    /** Refuses a rule that could never apply to UDP. */
    public void requireSuitsDatagrams() throws BadRuleException {
        if (!suitsDatagrams()) {
            throw new BadRuleException("split is for TCP, since a datagram arrives whole or not at all");
        }
    }

    private boolean suitsDatagrams() {
        return !(action instanceof Action.Split);
    }

    private boolean appliesTo(Message message) {
        boolean applies = !isUsedUp
                && (suitsDatagrams() || !message.frame().isDatagram())
                && filter.matches(message)
                && !(action instanceof Action.Corrupt corrupt
                        && corrupt.find(message.content().fields()) == null)
                && random.nextDouble() < probability;
        isUsedUp |= applies && once;
        return applies;
    }
}
