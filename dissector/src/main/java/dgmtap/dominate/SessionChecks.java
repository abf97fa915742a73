package dgmtap.dominate;

import dgmtap.finding.Finding;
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
    private final AnnouncementCheck announcements = new AnnouncementCheck();
    private final NicknameCheck nickname;
    private final List<BiConsumer<Opcode, Exchange>> checks;

    SessionChecks(Map<NicknameCheck.Account, Period> logons) {
        MapCheck map = new MapCheck();
        this.nickname = new NicknameCheck(logons);
        this.checks = List.of(
                new LoginCheck()::check,
                nickname::check,
                RangeCheck::check,
                announcements::check,
                new WatchCheck()::check,
                map::check,
                new TurnCheck(map)::check);
    }

    @Override
    public void take(Exchange message) {
        if (!message.type().equals(MessageDecoder.EMPTY)) {
            Opcode opcode = Opcode.valueOf(message.type());
            checks.forEach(check -> check.accept(opcode, message));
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
