package dgmtap.cli.html;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.cited.CitedMessages;
import dgmtap.cited.SecretBytes;
import dgmtap.cited.SecretText;
import dgmtap.field.Value;
import dgmtap.finding.Finding;
import dgmtap.finding.Place;
import dgmtap.protocol.FrameEvent;
import dgmtap.protocol.Message;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hands the page its messages and the texts of its findings, with their secrets hidden unless they were asked for. */
final class Redaction {
    static final String HIDDEN = "[hidden]";

    private static final int MAX_PASSWORDS = 200;
    /** A shorter password would match by chance in other messages. */
    private static final int MIN_PASSWORD_LENGTH = 6;

    private static final int MAX_PASSWORD_LENGTH = 256;
    /** What a sentence takes from the wire: quoted text, and bytes in hex. Ports and packet numbers are neither. */
    private static final Pattern QUOTATION =
            Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"?|(?<!:|packet )\\b(?!\\d{4}\\b)(?:0x)?(?:[0-9a-f]{2}){2,}+\\b"
                    + "|(?<=found )\\[[^]]*+]?");

    private static final Pattern HEX = Pattern.compile("(?:[0-9a-f]{2})++");
    private static final Pattern SIZE = Pattern.compile("[\\d,]+ bytes?");

    private final CitedMessages cited;
    private final boolean showsSecrets;
    /** The passwords in the page's messages, which are also hidden where another message repeats them. */
    private final Set<String> passwords = new HashSet<>();
    /** By connection, a malformed login. The frames after it in its packet may be the rest of its password. */
    private final Map<Long, FrameEvent> malformedLogins = new HashMap<>();

    Redaction(CitedMessages cited, List<Finding> findings, boolean showsSecrets) {
        this.cited = cited;
        this.showsSecrets = showsSecrets;
        if (!showsSecrets) {
            for (Finding finding : findings) {
                cited.at(finding.place()).ifPresent(this::learn);
                finding.evidence().forEach(link -> cited.at(link.place()).ifPresent(this::learn));
                cited.around(finding.place()).forEach(this::learn);
            }
        }
    }

    private void learn(Message message) {
        if (SecretBytes.isMalformedLogin(message)) {
            malformedLogins.putIfAbsent(message.frame().connection().number(), message.frame());
        }
        ShownMessage shown = new ShownMessage(message, SecretBytes.of(message));
        if (!shown.hasSecret()) {
            return;
        }
        for (ShownMessage.Leaf leaf : shown.leaves()) {
            if (leaf.isHidden()
                    && leaf.value() instanceof Value.Text text
                    && (leaf.path().contains("pass") || leaf.path().contains("credentials"))
                    && text.text().length() >= MIN_PASSWORD_LENGTH
                    && text.text().length() <= MAX_PASSWORD_LENGTH
                    && passwords.size() < MAX_PASSWORDS) {
                passwords.add(text.text());
            }
        }
    }

    Optional<ShownMessage> at(Place place) {
        return cited.at(place).map(this::show);
    }

    List<ShownMessage> around(Place place) {
        return cited.around(place).stream().map(this::show).toList();
    }

    private ShownMessage show(Message message) {
        if (showsSecrets) {
            return new ShownMessage(message, new BitSet());
        }
        BitSet hidden = SecretBytes.of(message);
        FrameEvent frame = message.frame();
        FrameEvent login = malformedLogins.get(frame.connection().number());
        if (login != null
                && login.moment().equals(frame.moment())
                && login.sender() == frame.sender()
                && login.number() < frame.number()) {
            hidden.set(0, frame.bytes().size());
        }
        for (String password : passwords) {
            Bytes needle = Bytes.utf8(password);
            for (int at = frame.bytes().indexOf(needle, 0);
                    at >= 0;
                    at = frame.bytes().indexOf(needle, at + 1)) {
                hidden.set(at, at + needle.size());
            }
        }
        return new ShownMessage(message, hidden);
    }

    /** Returns a copy of the finding whose message and compared values quote no secret. */
    Finding clean(Finding finding) {
        if (showsSecrets) {
            return finding;
        }
        boolean isAboutSecret = isAboutSecret(finding);
        String message = finding.message();
        for (String value : Stream.of(finding.expected(), finding.found())
                .flatMap(Stream::ofNullable)
                .toList()) {
            if (isAboutSecret && value.length() >= MIN_PASSWORD_LENGTH && isFromWire(value, finding)) {
                message = message.replace(value, HIDDEN);
            }
        }
        return new Finding(
                finding.code(),
                finding.severity(),
                finding.place(),
                finding.culprit(),
                clean(message, isAboutSecret),
                finding.topic(),
                finding.section(),
                finding.range(),
                cleanValue(finding.expected(), finding, isAboutSecret),
                cleanValue(finding.found(), finding, isAboutSecret),
                finding.evidence(),
                null);
    }

    private boolean isAboutSecret(Finding finding) {
        Place place = finding.place();
        if (place.messageIndex() == null) {
            // Bytes that begin no frame may be the end of the login before them.
            return around(place).stream()
                    .anyMatch(near -> near.hasSecret()
                            && near.message().frame().moment().position()
                                    <= place.moment().position());
        }
        // Nothing is known of a message that was not kept, so it may hold a secret.
        return at(place).map(own -> touchesSecret(own, finding.range())).orElse(true)
                || finding.evidence().stream()
                        .anyMatch(link -> link.range() != null
                                && at(link.place())
                                        .filter(other -> touchesSecret(other, link.range()))
                                        .isPresent());
    }

    private static boolean touchesSecret(ShownMessage shown, @Nullable ByteRange range) {
        return range == null ? shown.hasSecret() : shown.hides(range);
    }

    /** Whether a compared value may come from the frame, unlike a size or what the rule asks for. */
    private static boolean isFromWire(String value, Finding finding) {
        return !SIZE.matcher(value).matches()
                && (value.equals(finding.found()) || !finding.evidence().isEmpty());
    }

    private @Nullable String cleanValue(@Nullable String value, Finding finding, boolean isAboutSecret) {
        if (value == null) {
            return null;
        }
        return isAboutSecret && isFromWire(value, finding) ? HIDDEN : clean(value, isAboutSecret);
    }

    private String clean(String text, boolean isAboutSecret) {
        return QUOTATION
                .matcher(text)
                .replaceAll(match -> isAboutSecret || revealsSecret(match.group())
                        ? HIDDEN
                        : Matcher.quoteReplacement(match.group()));
    }

    private boolean revealsSecret(String quotation) {
        String bare = quotation.replaceFirst("^(\"|0x)", "");
        String text = HEX.matcher(bare).matches() ? Bytes.fromHex(bare).text() : bare;
        return !SecretText.in(text).isEmpty() || passwords.stream().anyMatch(text::contains);
    }
}
