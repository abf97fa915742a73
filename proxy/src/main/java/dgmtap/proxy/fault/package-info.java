/** Rules by which the proxy disturbs chosen messages, to test how programs cope. */
@NullMarked
package dgmtap.proxy.fault;

import org.jspecify.annotations.NullMarked;
