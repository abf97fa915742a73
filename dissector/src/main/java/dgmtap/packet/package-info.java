/**
 * Decodes and encodes packet headers. {@code Layer} is the table of links and tunnels, and the place to add more.
 *
 * <pre>
 * Packet --&gt; HeaderStripper --&gt; IpPacket, Defragmenter --&gt; PacketDecoder (TCP, UDP) --&gt; TransportListener
 *                  ^---------------- tunnels ------------------'
 * </pre>
 */
@NullMarked
package dgmtap.packet;

import org.jspecify.annotations.NullMarked;
