package dgmtap.proxy.dgmt;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.ServerKey;
import dgmtap.proxy.rewrite.Rewriter;
import dgmtap.proxy.rewrite.RewriterContext;
import dgmtap.proxy.rewrite.RewriterFactory;
import org.jspecify.annotations.Nullable;

/** Makes the rewriters for one proxy's connections to a DGMT server. */
public final class DgmtRewriterFactory implements RewriterFactory {
    private final Settings settings;
    private final OfferTable offers = new OfferTable();

    /**
     * What to rewrite.
     *
     * @param relaysPeers whether to rewrite addresses, so that links between peers pass through the proxy too
     * @param advertised the IPv4 address at which clients are told to find their peers; null for the one they dialled
     * @param revealKey the key to give clients in place of the server's; null to leave passwords alone
     */
    public record Settings(
            boolean relaysPeers,
            @Nullable Bytes advertised,
            @Nullable ServerKey revealKey) {}

    public DgmtRewriterFactory(Settings settings) {
        this.settings = settings;
    }

    @Override
    public Rewriter newRewriter(RewriterContext context) {
        return new ServerLinkRewriter(context, settings, offers);
    }
}
