package dgmtap.proxy.pipeline;

import dgmtap.analysis.Analysis;
import dgmtap.analysis.AnalysisListener;
import dgmtap.analysis.Summary;
import dgmtap.dgmt.DgmtProtocol;
import dgmtap.dgmt.check.DgmtOptions;
import dgmtap.filter.FilterException;
import dgmtap.protocol.Protocol;
import dgmtap.proxy.datagram.UdpUpstream;
import dgmtap.proxy.dgmt.DgmtRewriterFactory;
import dgmtap.proxy.fault.BadRuleException;
import dgmtap.proxy.fault.Breakpoint;
import dgmtap.proxy.fault.FaultRule;
import dgmtap.proxy.rewrite.RewriterFactory;
import dgmtap.recognition.Ports;
import dgmtap.stream.Endpoint;
import dgmtap.stream.Side;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The pipeline on a {@link FakeNetwork}, with the analysis of what it records. It has no sockets and no threads. */
final class TestProxy {
    static final List<Protocol> PROTOCOLS = List.of(new DgmtProtocol(DgmtOptions.DEFAULTS));
    static final Endpoint SERVER = Endpoint.parse("198.51.100.2:1379");
    static final String OTHER_HOST = "192.0.2.10";
    static final int MAX_HELD_BYTES = 1 << 20;

    final Breakpoint breakpoint = new Breakpoint();
    final FakeNetwork network;

    private final Analysis analysis;
    private final ProxyPipeline pipeline;
    private int nextPort = 10_000;

    /** The two ends of one connection through the proxy. */
    record Link(Party client, Party server) {}

    TestProxy(String... faults) throws FilterException, BadRuleException {
        this(new DgmtRewriterFactory.Settings(true, null, null), faults);
    }

    TestProxy(DgmtRewriterFactory.Settings rewriting, String... faults) throws FilterException, BadRuleException {
        this(PROTOCOLS.get(0), new DgmtRewriterFactory(rewriting), faults);
    }

    TestProxy(Protocol protocol, RewriterFactory rewriters, String... faults) throws FilterException, BadRuleException {
        List<Protocol> protocols = List.of(protocol);
        analysis = new Analysis(protocols, AnalysisListener.SILENT);
        List<FaultRule> rules = new ArrayList<>();
        for (String fault : faults) {
            rules.add(FaultRule.parse(fault, protocols));
        }
        network = new FakeNetwork(analysis);
        pipeline = new ProxyPipeline(
                new PipelineSettings(
                        protocols,
                        Ports.of(protocols, Map.of()),
                        null,
                        any -> rewriters,
                        rules,
                        breakpoint,
                        MAX_HELD_BYTES),
                network);
    }

    Endpoint listenForDatagrams(UdpUpstream upstream) throws IOException {
        return pipeline.listenForDatagrams(Endpoint.parse(FakeNetwork.FACING_CLIENTS + ":5353"), upstream);
    }

    Link connect() {
        return connectFrom(OTHER_HOST);
    }

    Link connectFrom(String host) {
        int port = nextPort++;
        Party client = new Party(
                Side.INITIATOR,
                Endpoint.parse(host + ":" + port),
                Endpoint.parse(FakeNetwork.FACING_CLIENTS + ":1380"));
        Party server = new Party(Side.ACCEPTOR, SERVER, Endpoint.parse(FakeNetwork.FACING_SERVER + ":" + port));
        ProxiedConnection connection = pipeline.openToServer(client, server);
        client.attach(connection);
        server.attach(connection);
        return new Link(client, server);
    }

    Summary finish() {
        pipeline.closeAll();
        return analysis.finish(analysis.traffic(0));
    }
}
