package dgmtap.cli.live;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.cli.console.EventLog;
import dgmtap.cli.console.ExitStatus;
import dgmtap.cli.console.Failure;
import dgmtap.cli.protocols.DescriptionFiles;
import dgmtap.cli.protocols.Plugins;
import dgmtap.live.LiveAnalysis;
import dgmtap.live.Recording;
import dgmtap.net.RemoteAddress;
import dgmtap.packet.PacketEncoder;
import dgmtap.protocol.Protocol;
import dgmtap.protocol.Transport;
import dgmtap.proxy.Proxy;
import dgmtap.proxy.ProxySettings;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.proxy.pipeline.PipelineSettings;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.stream.Endpoint;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs a proxy with its analysis and its output, and prints the summary at the end. */
public final class ProxyRun {
    private ProxyRun() {}

    public record Settings(
            Transport transport,
            Endpoint listen,
            RemoteAddress upstream,
            List<Protocol> protocols,
            UpstreamProtocol expected,
            Function<Protocol, RewriterFactory> rewriters,
            List<FaultRule> faults) {
        Analysis newAnalysis(AnalysisListener output) {
            Analysis analysis = new Analysis(protocols, expected.byPort(), output);
            analysis.suggestOptions(traffic -> Plugins.suggestion(traffic, protocols));
            Protocol fallback = expected.fallback();
            if (fallback != null) {
                analysis.setFallback(upstream.port(), fallback);
            }
            return analysis;
        }

        ProxySettings with(@Nullable Breakpoint breakpoint) {
            return new ProxySettings(
                    transport,
                    listen,
                    upstream,
                    new PipelineSettings(
                            protocols,
                            expected.byPort(),
                            expected.fallback(),
                            rewriters,
                            faults,
                            breakpoint,
                            PipelineSettings.DEFAULT_MAX_HELD_BYTES));
        }
    }

    /**
     * Starts the proxy, passes its address to {@code whileRunning}, and stops it when that returns. Returns the exit
     * status, or throws {@link Failure} if it cannot listen.
     */
    public static int run(
            Settings settings, boolean verifies, LiveOutput output, EventLog log, Consumer<Endpoint> whileRunning) {
        return run(settings, DescriptionFiles.NONE, protocols -> settings, verifies, output, log, whileRunning);
    }

    /**
     * Does the same, and on a screen follows the changes to description files.
     *
     * @param settingsWith gives the settings for the protocols as they are after a change, or throws {@link Failure}
     */
    public static int run(
            Settings settings,
            DescriptionFiles files,
            Function<List<Protocol>, Settings> settingsWith,
            boolean verifies,
            LiveOutput output,
            EventLog log,
            Consumer<Endpoint> whileRunning) {
        LiveAnalysis live;
        try (Proxy proxy = new Proxy(settings.with(output.breakpoint()), log)) {
            Endpoint endpoint = proxy.bind();
            Analysis analysis = settings.newAnalysis(output);
            output.reloadOnSave(files, analysis, (protocols, listener) -> {
                Settings changed = settingsWith.apply(protocols);
                proxy.setProtocols(
                        protocols,
                        changed.expected().byPort(),
                        changed.expected().fallback());
                return changed.newAnalysis(listener);
            });
            live = new LiveAnalysis(analysis, output::flush, output.openFiles(PacketEncoder.LINK_TYPE), log::warn);
            proxy.start(live);
            whileRunning.accept(endpoint);
        } catch (IOException e) {
            throw Failure.cannot("listen on", settings.listen(), e);
        }
        Optional<Summary> summary = live.finish();
        if (output.records()) {
            settings.expected().recordingAdvice().ifPresent(log);
        }
        log.flush();
        summary.ifPresent(result -> output.finish("proxy", result, verifies));
        return summary.isPresent() ? ExitStatus.OK : ExitStatus.FAILED;
    }

    /** As {@link #run}, but it only records the traffic. It prints no message and no summary. */
    public static int record(Settings settings, Recording recording, EventLog log, Runnable whileRunning) {
        LiveAnalysis live;
        try (Proxy proxy = new Proxy(settings.with(null), log)) {
            proxy.bind();
            live = new LiveAnalysis(settings.newAnalysis(AnalysisListener.SILENT), () -> {}, recording, log::warn);
            proxy.start(live);
            whileRunning.run();
        } catch (IOException e) {
            throw Failure.cannot("listen on", settings.listen(), e);
        }
        return live.finish().isPresent() ? ExitStatus.OK : ExitStatus.FAILED;
    }
}
