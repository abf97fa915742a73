package dgmtap.reference.dgmt.probe;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.crypto.SigningKey;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Handshake;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAccepted;
import dgmtap.dgmt.wire.PeerMessage.ConnectionAcknowledged;
import dgmtap.dgmt.wire.PeerMessage.ConnectionRequest;
import dgmtap.dgmt.wire.PeerMessage.HelloFromPeer;
import dgmtap.dgmt.wire.PeerMessage.Round;
import dgmtap.dgmt.wire.RoundHash;
import dgmtap.field.Value;
import dgmtap.reference.host.Host;
import dgmtap.stream.Side;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A member of the lobby that a script speaks for, and its link to the client under test. */
final class Opponent implements AutoCloseable {
    private static final int DIAL_ATTEMPTS = 5;
    private static final Duration DIAL_INTERVAL = Duration.ofMillis(400);

    final Client client;
    final int keyNumber;
    /** The hash of each of its rounds, by number. */
    final NavigableMap<Long, Bytes> hashes = new TreeMap<>();

    private final Sitting sitting;
    private final Setting setting;
    private final List<Line> callers = new CopyOnWriteArrayList<>();
    private final Host.ListeningSocket listening;
    private @Nullable Line link;
    private Standing standing = Standing.UNLINKED;

    enum Standing {
        UNLINKED,
        LINKED,
        /** Its handshake was faulty, and the client has not closed the link. */
        IMPOSTOR
    }

    Opponent(Sitting sitting, Client client, int keyNumber) {
        this.keyNumber = keyNumber;
        this.sitting = sitting;
        this.setting = sitting.setting;
        this.client = client;
        this.listening = setting.stage().call(() -> {
            try {
                return setting.stage().host().listen(client.line.link.local().withPort(0), () -> {
                    Line caller = newLine();
                    callers.add(caller);
                    return sitting.tap.new Watched(caller.link, Side.ACCEPTOR);
                });
            } catch (IOException e) {
                throw Verdict.unknown("the probe cannot listen for peers: " + e.getMessage());
            }
        });
        client.port = listening.endpoint().port();
    }

    private Line newLine() {
        return new Line(setting, sitting.transcript, Channel.PEER, client.revision, client.displayName());
    }

    Line link() {
        return requireNonNull(link);
    }

    Standing standing() {
        return link == null || link.hasEnded() ? Standing.UNLINKED : standing;
    }

    /** The client has done nothing about it, not even closed the link. */
    boolean isIgnored() {
        return link == null || link.isSilent();
    }

    /** Some clients begin to listen only once they have been announced. */
    Line dial() {
        for (int attempt = 1; ; attempt++) {
            try {
                link = newLine().dial(sitting.subject().endpoint(), sitting.tap);
                return link;
            } catch (Verdict refused) {
                if (attempt == DIAL_ATTEMPTS) {
                    throw refused;
                }
                setting.stage().pause(DIAL_INTERVAL);
            }
        }
    }

    /** In 1.2 the later of two members dials, and in 1.1 the earlier. */
    Opponent linked(boolean joinedLater) {
        boolean dials = joinedLater != client.revision.isLegacy();
        if (dials) {
            dial();
        } else {
            Verdict.require(
                    setting.stage().await(() -> !callers.isEmpty(), setting.patience()),
                    "the client to dial " + listening.endpoint(),
                    "it did not in " + setting.patience().toSeconds() + " s");
            link = callers.get(0);
        }
        if (client.revision.isLegacy()) {
            HelloFromPeer hello = link().ask(new HelloFromPeer(client.peerId, client.lobbyId), HelloFromPeer.class);
            Verdict.requireEqual(
                    "a hello of",
                    new HelloFromPeer(sitting.subject().peerId(), client.lobbyId).summary(),
                    hello.summary());
        } else if (dials) {
            complete(request(client.lobbyId));
        } else {
            answerRequest();
        }
        standing = Standing.LINKED;
        return this;
    }

    Handshake request(long lobbyId) {
        Handshake request = new Handshake(
                lobbyId,
                client.peerId,
                sitting.subject().peerId(),
                setting.random().nextLong(),
                0);
        link().send(new ConnectionRequest(request));
        return request;
    }

    Handshake accepted(Handshake request) {
        ConnectionAccepted answer = link().expect(ConnectionAccepted.class);
        requireGood(answer, request.answeredWith(answer.handshake().listenerChallenge()));
        return answer.handshake();
    }

    void complete(Handshake request) {
        acknowledge(accepted(request), client.key);
        standing = Standing.LINKED;
    }

    void acknowledgeFalsely(Handshake handshake, SigningKey key) {
        acknowledge(handshake, key);
        standing = Standing.IMPOSTOR;
    }

    private void acknowledge(Handshake handshake, SigningKey key) {
        link().send(key.sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY), setting.random()));
    }

    private void answerRequest() {
        Handshake request = link().expect(ConnectionRequest.class).handshake();
        Verdict.requireEqual(
                "a request of",
                new Handshake(client.lobbyId, sitting.subject().peerId(), client.peerId, 0, 0).toString(),
                request.toString());
        Handshake answer = request.answeredWith(setting.random().nextLong());
        requireGood(
                link().ask(
                                client.key.sign(new ConnectionAccepted(answer, Bytes.EMPTY), setting.random()),
                                ConnectionAcknowledged.class),
                answer);
    }

    private void requireGood(PeerMessage.HandshakeAnswer answer, Handshake due) {
        Verdict.requireEqual("in " + answer.type(), spell(due), spell(answer.handshake()));
        Decoded decoded = Codec.decode(link().encode(answer), Channel.PEER, client.revision);
        Verdict.require(
                sitting.subjectKey()
                        .verify(decoded.signedBytes(), decoded.signature())
                        .isValid(),
                "a valid signature on " + answer.type(),
                "one that the announced key does not verify");
    }

    private static String spell(Handshake handshake) {
        return handshake + ", challenges " + new Value.Id(handshake.initiatorChallenge()).display() + " and "
                + new Value.Id(handshake.listenerChallenge()).display();
    }

    /** A signed round without moves. The hash is that of its own last round. */
    Round round(long number, long sessionId, boolean withHash) {
        Bytes last = withHash ? hashes.get(number - 1) : null;
        List<RoundHash> listed = last == null ? List.of() : List.of(new RoundHash(client.peerId, last));
        Round round =
                (Round) client.key.sign(new Round(sessionId, number, List.of(), listed, Bytes.EMPTY), setting.random());
        hashes.put(
                number,
                Codec.decode(link().encode(round), Channel.PEER, client.revision)
                        .signedBytes()
                        .sha1());
        return round;
    }

    @Override
    public void close() {
        setting.stage().run(listening.listener()::cancel);
        Stream.concat(callers.stream(), Stream.ofNullable(link)).forEach(Line::close);
        client.line.close();
    }
}
