package dgmtap.dominate;

import dgmtap.finding.Finding;
import dgmtap.history.MessageHistory;
import dgmtap.overlap.Period;
import dgmtap.simple.Check;
import dgmtap.simple.Exchange;
import dgmtap.stream.Moment;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Runs all checks for one connection. */
final class SessionChecks implements Check {
    /** For the messages that announce or end something, the field that names it. */
    private static final Map<Opcode, String> SUBJECTS = Map.of(
            Opcode.NEWUSER,
            "nickname",
            Opcode.ENDUSER,
            "nickname",
            Opcode.NEWGAME,
            "game_id",
            Opcode.ENDGAME,
            "game_id",
            Opcode.ENDPLAYER,
            "player_id",
            Opcode.CONTINENTMAP,
            "continent_id",
            Opcode.COUNTRYMAP,
            "country_id",
            Opcode.COUNTRY,
            "country_id");

    private final MessageHistory<Opcode> history = new MessageHistory<>();
    private final AnnouncementCheck announcements = new AnnouncementCheck(history);
    private final NicknameCheck nickname;
    private final List<BiConsumer<Opcode, Exchange>> checks;

    SessionChecks(Map<NicknameCheck.Account, Period> logons) {
        MapCheck map = new MapCheck(history);
        this.nickname = new NicknameCheck(logons);
        this.checks = List.of(
                new LoginCheck(history)::check,
                nickname::check,
                RangeCheck::check,
                announcements::check,
                new WatchCheck(history)::check,
                map::check,
                new TurnCheck(map, history)::check);
    }

    @Override
    public void take(Exchange message) {
        if (!message.type().equals(MessageDecoder.EMPTY)) {
            Opcode opcode = Opcode.valueOf(message.type());
            checks.forEach(check -> check.accept(opcode, message));
            remember(opcode, message);
        }
    }

    /** Remembers the server's messages, and those of the client that a finding can rest on. */
    private void remember(Opcode opcode, Exchange message) {
        boolean isRequest = opcode == Opcode.LOGIN || opcode == Opcode.WATCH;
        if (message.origin().isClient() ? !isRequest && opcode != Opcode.STARTMAP : isRequest) {
            return;
        }
        history.add(opcode, message.place());
        String field = SUBJECTS.get(opcode);
        if (field != null && message.fields().has(field)) {
            history.add(
                    opcode,
                    field.equals("nickname")
                            ? message.fields().text(field)
                            : message.fields().number(field),
                    message.place());
        }
    }

    @Override
    public void conclude(Moment lastSeen, Consumer<Finding> report) {
        announcements.conclude(lastSeen, report);
        nickname.confirm(lastSeen, report);
    }

    @Override
    public void leave() {
        nickname.leave();
    }
}
