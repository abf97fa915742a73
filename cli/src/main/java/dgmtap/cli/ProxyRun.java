package dgmtap.cli;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.Summary;
import dgmtap.live.LiveAnalysis;
import dgmtap.packet.PacketEncoder;
import dgmtap.proxy.Proxy;
import dgmtap.proxy.ProxySettings;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;

/** A proxy with its analysis and its output, from start to summary. */
final class ProxyRun {
    private ProxyRun() {}

    /** Runs {@code meanwhile} with the proxy's address, and stops when that returns. */
    static int run(
            ProxySettings settings, boolean verifies, LiveOutput output, EventLog log, Consumer<Endpoint> meanwhile) {
        LiveAnalysis live;
        try (Proxy proxy = new Proxy(settings, output.breakpoint(), log)) {
            Endpoint endpoint = proxy.bind();
            live = new LiveAnalysis(
                    new Analysis(settings.protocols(), settings.protocolsByPort(), output),
                    output::flush,
                    output.openFiles(PacketEncoder.LINK_TYPE),
                    log::warn);
            proxy.start(live.streams());
            meanwhile.accept(endpoint);
        } catch (IOException e) {
            throw Failure.cannot("listen on", settings.listen(), e);
        }
        Optional<Summary> summary = live.finish();
        log.flush();
        summary.ifPresent(result -> output.finish("proxy", result, verifies));
        return summary.isPresent() ? Main.FINE : Main.FAILED;
    }
}
