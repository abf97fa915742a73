package dgmtap.cli.live;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.bytes.Bytes;
import dgmtap.cli.console.Console;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.Screens;
import dgmtap.cli.protocols.DescriptionFiles;
import dgmtap.cli.reload.DescriptionWatcher;
import dgmtap.cli.reload.StreamDecoding;
import dgmtap.filter.Filter;
import dgmtap.journal.Journal;
import dgmtap.protocol.Message;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.screen.PacketExport;
import dgmtap.screen.ReloadingScreen;
import dgmtap.screen.TrafficSource;
import dgmtap.screen.tab.BreakpointControl;
import dgmtap.screen.widget.Notices;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The full-screen interface of a live command, with the journal of messages that it shows. */
public final class LiveScreen {
    /** About a million messages. */
    private static final long MAX_KEPT_BYTES =
            Math.min(192 << 20, Runtime.getRuntime().maxMemory() / 4);

    final StreamDecoding decoding;
    final Breakpoint breakpoint = new Breakpoint();

    private final Console console;
    private final EventLog log;
    private final Notices notices = new Notices();
    private final Filter filter;
    private final boolean holdsSecrets;
    private final PacketExport packetExport;
    private DescriptionFiles files = DescriptionFiles.NONE;
    private Function<List<Protocol>, Journal> decodeAgain = protocols -> {
        throw new IllegalStateException("there are no description files");
    };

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
        this.decoding = new StreamDecoding(protocols, MAX_KEPT_BYTES, notices);
        this.filter = filter;
        this.holdsSecrets = holdsSecrets;
    }

    /** See {@link LiveOutput#reloadOnSave}. */
    void reloadOnSave(
            DescriptionFiles watched,
            Analysis analysis,
            BiFunction<List<Protocol>, AnalysisListener, Analysis> newAnalysis) {
        files = watched;
        decoding.keepInputOf(analysis);
        decodeAgain = protocols -> decoding.decodeAgain(protocols, listener -> newAnalysis.apply(protocols, listener));
    }

    /**
     * Shows the screen, and blocks until the user quits or {@code shouldStop} is true. Logged lines appear on the
     * screen, and are printed again when it has closed.
     */
    public void show(String name, boolean isProxy, boolean hidesIdle, BooleanSupplier shouldStop) {
        TrafficSource source = new TrafficSource(
                name, true, () -> -1, holdsSecrets, isProxy ? new ProxyBreakpoint() : null, packetExport);
        try (DescriptionWatcher watcher = DescriptionWatcher.start(files, decodeAgain, notices)) {
            ReloadingScreen screen = new ReloadingScreen(decoding.journal(), source, notices, watcher);
            screen.setFilter(filter, hidesIdle);
            Screens.show(console, screen, () -> shouldStop.getAsBoolean() || decoding.hasFailed());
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
