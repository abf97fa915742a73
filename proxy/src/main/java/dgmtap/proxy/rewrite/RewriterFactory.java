package dgmtap.proxy.rewrite;

/** A protocol's ability to be rewritten in the proxy. It may keep state that the connections of one proxy share. */
public interface RewriterFactory {
    /** Called on the proxy's event loop, once a connection is known to be of the protocol. */
    Rewriter newRewriter(RewriterContext context);
}
