package dgmtap.cli.live;

import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Screens;
import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.screen.MainScreen;
import dgmtap.screen.PacketExport;
import dgmtap.screen.TrafficSource;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.widget.Notices;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** The full-screen interface of a live command, with the journal of messages that it shows. */
public final class LiveScreen {
    /** About a million messages. */
    private static final long MAX_KEPT_BYTES =
            Math.min(192 << 20, Runtime.getRuntime().maxMemory() / 4);

    final Journal journal;
    final Breakpoint breakpoint = new Breakpoint();

    private final Console console;
    private final EventLog log;
    private final Notices notices = new Notices();
    private final Filter filter;
    private final boolean holdsSecrets;
    private final PacketExport packetExport;

    LiveScreen(
            Console console,
            List<Protocol> protocols,
            Filter filter,
            boolean holdsSecrets,
            PacketExport packetExport,
            EventLog log) {
        this.packetExport = packetExport;
        this.log = log;
        log.redirectTo(notices);
        this.console = console;
        this.journal = new Journal(protocols, MAX_KEPT_BYTES);
        this.filter = filter;
        this.holdsSecrets = holdsSecrets;
    }

    /**
     * Shows the screen, and blocks until the user quits or {@code shouldStop} is true. Logged lines appear on the
     * screen, and are printed again when it has closed.
     */
    public void show(String name, boolean isProxy, boolean hidesIdle, BooleanSupplier shouldStop) {
        MainScreen screen = new MainScreen(
                journal,
                new TrafficSource(
                        name, true, () -> -1, holdsSecrets, isProxy ? new ProxyBreakpoint() : null, packetExport),
                notices);
        screen.setFilter(filter, hidesIdle);
        try {
            Screens.show(console, screen, shouldStop);
            screen.awaitExports();
        } finally {
            log.resume(notices.lines());
        }
    }

    private final class ProxyBreakpoint implements BreakpointControl {
        @Override
        public Optional<String> setBreakpoint(Filter condition) {
            try {
                breakpoint.set(condition);
                return Optional.empty();
            } catch (BadRuleException e) {
                return Optional.of(String.valueOf(e.getMessage()));
            }
        }

        @Override
        public void clear() {
            breakpoint.clear();
        }

        @Override
        public int heldCount() {
            return breakpoint.heldCount();
        }

        @Override
        public Optional<Message> oldestHeld() {
            return breakpoint.oldest();
        }

        @Override
        public void edit(Message held, String field, Bytes frame) {
            breakpoint.edit(held, field, frame);
        }

        @Override
        public void forward(Message held) {
            breakpoint.forward(held);
        }

        @Override
        public void drop(Message held) {
            breakpoint.drop(held);
        }
    }
}
