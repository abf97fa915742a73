package dgmtap.reference.dgmt.probe.server;

import dgmtap.probe.recording.LinkRecorder;
import dgmtap.reference.dgmt.probe.script.ProbeKeys;
import dgmtap.stream.Endpoint;

/**
 * What all cases against one server share.
 *
 * @param recorder records every connection to the server
 * @param keys the keys that the probe's clients announce
 */
record ServerUnderTest(Endpoint address, LinkRecorder recorder, ProbeKeys keys) {}
