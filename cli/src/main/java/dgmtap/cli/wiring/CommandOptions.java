package dgmtap.cli.wiring;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The parsed options of the running command, in which a protocol finds its own picocli mixins by their class. */
public final class CommandOptions {
    private final CommandSpec command;

    public CommandOptions(CommandSpec command) {
        this.command = command;
    }

    /** Returns the mixin of this class, however deeply it is nested, or nothing if the command has none. */
    public <T> Optional<T> find(Class<T> type) {
        return mixinsOf(command)
                .map(CommandSpec::userObject)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst();
    }

    /** As {@link #find}, for a mixin that the command is known to have. */
    public <T> T get(Class<T> type) {
        return find(type).orElseThrow();
    }

    /** Returns the names of the command's options that mixins of these classes declare. */
    public List<String> namesIn(Set<Class<?>> types) {
        return mixinsOf(command)
                .filter(mixin -> types.contains(mixin.userObject().getClass()))
                .flatMap(mixin -> mixin.options().stream())
                .map(OptionSpec::longestName)
                .toList();
    }

    /** Returns whether the user gave this option. */
    public boolean isGiven(String name) {
        return command.commandLine().getParseResult().hasMatchedOption(name);
    }

    private static Stream<CommandSpec> mixinsOf(CommandSpec parent) {
        return parent.mixins().values().stream().flatMap(mixin -> Stream.concat(Stream.of(mixin), mixinsOf(mixin)));
    }
}
