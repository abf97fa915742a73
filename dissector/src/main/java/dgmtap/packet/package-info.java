/**
 * Decodes and encodes packet headers. Each layer has its own file, which is the place to add support for more.
 *
 * <pre>
 * Packet --&gt; LinkTypes, LinkHeaders --&gt; IpPacket, Defragmenter --&gt; PacketDecoder (TCP, UDP) --&gt;
 * TransportListener
 * </pre>
 */
@NullMarked
package dgmtap.packet;

import org.jspecify.annotations.NullMarked;
