package dgmtap.dgmt.check.link;

import dgmtap.bounded.LruMap;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.check.CheckedMessage;
import dgmtap.dgmt.check.DgmtRules;
import dgmtap.dgmt.slip.Site;
import dgmtap.dgmt.slip.SlipHistory;
import dgmtap.dgmt.slip.TextSlip;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.field.Field;
import dgmtap.finding.Finding;
import java.util.EnumSet;
import java.util.Set;

/** Whether each text is UTF-8 without a terminator. A server is not blamed for a name that it only passes on. */
final class TextCheck {
    private static final int MAX_NAMES = 4096;
    private static final Set<String> NAMES = Set.of("display_name", "lobby_name", "creator");
    private static final Set<MessageType> TYPES_WITH_TEXT = EnumSet.of(
            MessageType.HELLO_FROM_SERVER,
            MessageType.CREATE_USER,
            MessageType.LOGIN,
            MessageType.LOGIN_REPLY,
            MessageType.CREATE_LOBBY,
            MessageType.LOBBY_LIST,
            MessageType.JOIN_LOBBY,
            MessageType.JOINED_LOBBY,
            MessageType.UPDATE_CLIENT_STATUS,
            MessageType.CHAT_SEND);

    private final SlipHistory history;
    /** The display names and lobby names that clients have sent, as a set. */
    private final LruMap<Bytes, Boolean> namesFromClients = new LruMap<>(LruMap.Order.ACCESS, MAX_NAMES);

    TextCheck(SlipHistory history) {
        this.history = history;
    }

    void check(CheckedMessage checked) {
        Decoded decoded = checked.decoded();
        MessageType type = decoded.type();
        if (type == null || !TYPES_WITH_TEXT.contains(type)) {
            return;
        }
        for (Field field : Site.flatten(decoded.fields())) {
            if (Site.TEXTS.contains(field.name())) {
                check(checked, field, type.sender() == MessageType.Sender.SERVER);
            }
        }
    }

    private void check(CheckedMessage checked, Field field, boolean fromServer) {
        Bytes bytes = checked.decoded().frame().slice(field.range());
        boolean isName = NAMES.contains(field.name());
        if (isName && !fromServer) {
            namesFromClients.put(bytes.compact(), true);
        }
        boolean isPassedOn = isName && fromServer;
        TextSlip slip = TextSlip.in(bytes);
        if (slip == null || (isPassedOn && namesFromClients.containsKey(bytes))) {
            return;
        }
        boolean isCulpritKnown = !isPassedOn || namesFromClients.containsKey(Bytes.utf8(slip.meant()));
        String topic = "text " + slip.topic();
        if (!checked.isRelayed() && !history.isNew(checked.steps().event(), topic + isCulpritKnown)) {
            return;
        }
        String message = checked.title() + " has text" + (field.name().equals("text") ? "" : " in " + field.name())
                + " that " + slip.explanation()
                + (isCulpritKnown ? "" : ". The capture does not show whether a client gave the server these bytes");
        Finding finding = checked.finding(DgmtRules.TEXT_ENCODING, "", message)
                .inSection(DgmtRules.TEXT_ENCODING.section())
                .about(topic)
                .at(checked.inFrame(field.range()));
        checked.add(isCulpritKnown ? finding : finding.blaming(null));
    }
}
