package dgmtap.dgmt.check;

import static dgmtap.dgmt.check.Fault.NOBODY;
import static dgmtap.dgmt.check.Fault.fault;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.ClientMessage.GetLobbyList;
import dgmtap.dgmt.wire.ClientMessage.HelloFromClient;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.LobbyListing;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.dgmt.wire.ServerMessage.LobbyList;
import dgmtap.script.ScriptedDirection;
import dgmtap.script.ScriptedPlayer;
import dgmtap.script.ScriptedSession;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Frames, layouts and revisions. */
final class FrameFaults {
    private static final Bytes HELLO = Bytes.fromHex("0001020004");

    static final List<Fault> ALL = List.of(
            fault("malformed", "Alice", "ends where piece_count (1 byte) should begin", (s, wrong) -> {
                s.play(s.alice());
                s.alice().wire.sendPayload(Bytes.fromHex(wrong ? "1300000000" : "130000000000"));
            }),
            fault("malformed", "server", "answer is 5, which is none of 0 SUCCESS", (s, wrong) -> {
                s.alice().greet().sendToServer(s.alice().login());
                s.alice().wire.back().sendPayload(Bytes.fromHex(wrong ? "8205" : "8204"));
                s.alice().exchange(new GetLobbyList(), new LobbyList(List.of()));
            }),
            fault("malformed", "192.0.2.10:40000", "the size must include the header", (s, wrong) -> {
                s.alice()
                        .connect()
                        .wire
                        .send(Bytes.fromHex(wrong ? "44474d540005" : "44474d54000b")
                                .concat(HELLO));
            }),
            fault("malformed", "192.0.2.10:40000", "the size is little-endian", (s, wrong) -> {
                s.alice()
                        .connect()
                        .wire
                        .send(Bytes.fromHex(wrong ? "44474d540b00" : "44474d54000b")
                                .concat(HELLO));
            }),
            fault("malformed", "Alice", "where a frame should begin with DGMT", (s, wrong) -> {
                s.alice().logIn().wire.send(Bytes.utf8(wrong ? "\r\n" : ""));
                s.alice().exchange(new GetLobbyList(), new LobbyList(List.of()));
            }),
            fault("malformed", "Bob", "frames on this connection begin with DGMTP2P", (s, wrong) -> {
                s.formLobby(s.alice(), s.bob());
                Bytes request = Codec.encode(
                        new ConnectionRequest(s.bob().handshakeWith(s.alice())),
                        wrong ? Channel.SERVER : Channel.PEER,
                        s.revision);
                s.bob().dial(s.alice()).send(request);
            }),
            fault("malformed", "Alice", "a password size although has_password is 0", (s, wrong) -> {
                Bytes payload = s.alice().logIn().wire.payload(s.alice().creation(4, null));
                s.alice()
                        .wire
                        .sendPayload(payload.first(7)
                                .concat(Bytes.fromHex(wrong ? "0000" : ""))
                                .concat(payload.from(7)));
            }),
            fault("malformed", "Bob", "its moves begin with a time stamp", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                ScriptedDirection link = s.bob().to(s.alice());
                Bytes payload =
                        link.payload(s.bob().turn(ScriptedPlayer.move(0, 4, 0)).round());
                link.sendPayload(payload.first(14)
                        .concat(Bytes.fromHex(wrong ? "00000064" : ""))
                        .concat(payload.from(14)));
            }),
            fault("malformed", "Bob", "does not begin with a frame header", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                ScriptedDirection link = s.bob().to(s.alice());
                PeerMessage chat = s.carol().chat("hi");
                link.send(new MessageFrom(2, wrong ? link.payload(chat) : link.frame(chat)));
            }),
            fault("malformed", "Alice", "gives its size as 1792: the size is little-endian", (s, wrong) -> {
                Bytes keepAlive = Bytes.fromHex("44474d540006");
                s.alice().logIn().wire.send(Bytes.fromHex(wrong ? "44474d54070004" : "44474d54000704"));
                IntStream.range(0, 300).forEach(i -> s.alice().wire.send(keepAlive));
            }),
            fault("unknown-type", "Alice", "sent type 0x08, which DGMT 1.2.0.4 does not have", (s, wrong) -> {
                s.alice().logIn().wire.sendPayload(Bytes.fromHex(wrong ? "08" : "04"));
            }),
            fault("trailing-bytes", "Alice", "has 1 byte after its last field", (s, wrong) -> {
                s.alice().logIn().wire.sendPayload(Bytes.fromHex(wrong ? "0400" : "04"));
            }),
            fault("trailing-bytes", "Bob", "a second size and signature", (s, wrong) -> {
                s.play(s.alice(), s.bob());
                Bytes payload = s.bob().to(s.alice()).payload(s.bob().chat("hi"));
                s.bob().to(s.alice()).sendPayload(payload.concat(payload.from(payload.size() - (wrong ? 42 : 0))));
            }),
            fault("unfinished-frame", "Alice", "closed the connection after 6 of a frame's 7 bytes", (s, wrong) -> {
                ScriptedDirection wire = s.alice().logIn().wire;
                wire.send(wire.frame(new GetLobbyList()).first(wrong ? 6 : 7));
                wire.hangUp();
            }),
            fault("frame-cut-off", NOBODY, "ends after 6 of a frame's 7 bytes", (s, wrong) -> {
                ScriptedDirection wire = s.alice().logIn().wire;
                wire.send(wire.frame(new GetLobbyList()).first(wrong ? 6 : 7));
            }),
            fault("capture-gap", NOBODY, "lacks 7 bytes", (s, wrong) -> {
                ScriptedDirection wire = s.alice().logIn().wire;
                Consumer<Bytes> transfer = wrong ? wire::lose : wire::send;
                transfer.accept(wire.frame(new GetLobbyList()));
                s.alice().receiveFromServer(new LobbyList(List.of()));
            }),
            fault("text-encoding", "server", "has text that is not UTF-8", (s, wrong) -> {
                ScriptedDirection wire = s.alice()
                        .connect()
                        .sendToServer(new HelloFromClient(s.revision.version()))
                        .wire
                        .back();
                Bytes payload = wire.payload(s.alice().welcome());
                wire.sendPayload(
                        payload.first(payload.size() - 4).concat(Bytes.fromHex(wrong ? "0001e9" : "0003efbfbd")));
            }),
            fault(
                    "revision-mismatch",
                    "Bob",
                    "has no IP Address before the port: it decodes as 1.2.0.3, but Bob announced 1.2.0.4",
                    (s, wrong) -> {
                        s.formLobby(s.alice());
                        s.bob()
                                .logIn()
                                .wire
                                .send(Codec.encode(
                                        s.bob().joining(""), Channel.SERVER, wrong ? Revision.V1_2_0_3 : s.revision));
                        s.bob().receiveFromServer(s.bob().admission(4)).announce();
                        s.link();
                    }),
            fault("revision-mismatch", "server", "it decodes as 1.1.0.1, but --revision says 1.1.0.0", (s, wrong) -> {
                        s.options = new DgmtOptions(
                                true, wrong ? Revision.V1_1_0_0 : s.revision, s.options.penaltyRules(), null);
                        s.alice()
                                .logIn()
                                .exchange(
                                        new GetLobbyList(),
                                        new LobbyList(List.of(new LobbyListing(1, "den", 1, 4, false, "Bob"))));
                    })
                    .in(Revision.V1_1_0_1),
            fault("unknown-revision", "192.0.2.10:40000", "that is 1.2.0.4 with its bytes reversed", (s, wrong) -> {
                Bytes version = wrong ? s.revision.version().reversed() : s.revision.version();
                s.alice()
                        .connect()
                        .exchange(new HelloFromClient(version), s.alice().welcome());
                s.alice().exchange(s.alice().login(), s.alice().loggedIn());
            }),
            fault("turn-order-extension", NOBODY, "ends with a turn order", (s, wrong) -> {
                s.formLobby(s.alice());
                s.alice().receiveFromServer(new LoadGame(ScriptedSession.PIECES, wrong ? List.of(0) : List.of()));
            }),
            fault("relay-too-deep", NOBODY, "nested too deeply", (s, wrong) -> {
                s.play(s.alice(), s.bob(), s.carol());
                PeerMessage message = s.carol().chat("hi");
                for (int depth = wrong ? -1 : 0; depth < MessageFrom.MAX_DEPTH; depth++) {
                    message = s.carol().relayed(message);
                }
                s.bob().to(s.alice()).send(message);
            }));

    private FrameFaults() {}
}
