package dgmtap.screen;

import dgmtap.journal.Journal;
import dgmtap.screen.tab.Navigator;
import dgmtap.screen.widget.Notices;
import dgmtap.screen.widget.Prompt;
import dgmtap.stream.Moment;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prompts for a packet's number, and goes to its message. If several files are open, the number may follow a name. */
final class PacketPrompt {
    private static final Pattern PACKET = Pattern.compile("(?:…?(.+):)?(\\d{1,18})");

    private final Journal journal;
    private final Navigator navigator;
    private final Notices notices;

    PacketPrompt(Journal journal, Navigator navigator, Notices notices) {
        this.journal = journal;
        this.navigator = navigator;
        this.notices = notices;
    }

    Prompt create() {
        Prompt prompt = new Prompt("Go to packet:", "", this::go);
        String file = selectedFile();
        return file == null ? prompt : prompt.withAdvice("FILE:NUMBER, or a number in " + file);
    }

    private @Nullable String selectedFile() {
        OptionalLong selected = navigator.selectedPosition();
        return selected.isPresent()
                ? journal.get(selected.getAsLong()).place().moment().file()
                : journal.files().stream().findFirst().orElse(null);
    }

    private void go(String typed) throws Prompt.RejectedInputException {
        if (typed.isBlank()) {
            return;
        }
        Matcher parts = PACKET.matcher(typed.strip());
        if (!parts.matches()) {
            throw new Prompt.RejectedInputException("give a packet's number, such as 120", 0);
        }
        String file = parts.group(1) == null ? selectedFile() : fileNamed(parts.group(1));
        long packet = Long.parseLong(parts.group(2));
        OptionalLong target = journal.positionOfPacket(file, packet);
        if (target.isEmpty()) {
            throw new Prompt.RejectedInputException(
                    "there is no message in or after " + new Moment(0, packet, file, packet).packetName()
                            + (journal.isFinished() ? "" : " so far"),
                    0);
        }
        navigator.jump(target);
        long found = journal.get(target.getAsLong()).place().moment().packet();
        if (found != packet) {
            notices.hint("Packet " + packet + " completes no message"
                    + (journal.first() > 0 ? ", or has been forgotten" : "") + ". This is the next one, packet " + found
                    + ".");
        }
    }

    /** The end of a name is enough, since the list shows no more of a long one. */
    private String fileNamed(String name) throws Prompt.RejectedInputException {
        List<String> files = journal.files();
        List<String> matching = files.contains(name)
                ? List.of(name)
                : files.stream().filter(file -> file.endsWith(name)).toList();
        if (matching.size() == 1) {
            return matching.get(0);
        } else if (files.isEmpty()) {
            throw new Prompt.RejectedInputException("give the number alone, since there is only one source", 0);
        }
        throw new Prompt.RejectedInputException(
                (matching.isEmpty() ? "no name of a file with messages ends in " : "several files' names end in ")
                        + Sanitiser.quote(name),
                0);
    }
}
