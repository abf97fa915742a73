/** Makes the proxy a capture interface of Wireshark, and installs it and the dissector in the user's folders. */
@NullMarked
package dgmtap.cli.extcap;

import org.jspecify.annotations.NullMarked;
