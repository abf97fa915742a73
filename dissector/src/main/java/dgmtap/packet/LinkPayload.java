package dgmtap.packet;

import dgmtap.bytes.Bytes;

/**
 * What is left of a packet without its link-layer header.
 *
 * @param ip the bytes from the start of the IP header
 * @param vlan the IDs of the VLAN tags as one number, 12 bits each with the outermost first; 0 if there are none
 */
record LinkPayload(Bytes ip, int vlan) {}
