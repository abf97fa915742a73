package dgmtap.reference.dgmt.probe.peer;

import static dgmtap.probe.CaseAssertions.require;
import static dgmtap.probe.CaseAssertions.requireEqual;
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
import dgmtap.probe.NotPassedException;
import dgmtap.probe.ProbeSettings;
import dgmtap.probe.Transcript;
import dgmtap.probe.recording.LinkRecorder;
import dgmtap.reference.dgmt.probe.script.ScriptedClient;
import dgmtap.reference.dgmt.probe.script.ScriptedConnection;
import dgmtap.reference.host.Host;
import dgmtap.stream.Side;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lobby member that a script drives, with its peer link to the client under test. Call its methods on the script's
 * thread. Those that wait for the client fail the case, by throwing {@link NotPassedException}, if it does not respond
 * correctly.
 */
final class ScriptedPeer implements AutoCloseable {
    private static final int DIAL_ATTEMPTS = 5;
    private static final Duration DIAL_INTERVAL = Duration.ofMillis(400);

    private final ProbeSettings settings;
    private final LinkRecorder recorder;
    private final Transcript transcript;
    private final Supplier<JoinedClient> joinedClient;
    private final ScriptedClient client;
    private final Host.ListeningSocket listening;
    /** The connections that its listener has accepted. The host's thread adds to the list. */
    private final List<ScriptedConnection> accepted = new CopyOnWriteArrayList<>();
    /** The hash of each round that it has signed, by round number. */
    private final NavigableMap<Long, Bytes> roundHashes = new TreeMap<>();

    private @Nullable ScriptedConnection link;
    private LinkState linkState = LinkState.UNLINKED;

    enum LinkState {
        /** No handshake has been completed, or the link has ended. */
        UNLINKED,
        /** The link is open after a correct handshake. */
        LINKED,
        /** This peer's handshake was wrong on purpose, and the client has not closed the link. */
        FAULTY_HANDSHAKE
    }

    /**
     * Starts listening for the client under test, on a free port that {@code client} will announce.
     *
     * @param joinedClient gives the client under test. It is not called before the first handshake.
     * @param client this peer's logged-in connection to the server
     */
    ScriptedPeer(
            ProbeSettings settings,
            LinkRecorder recorder,
            Transcript transcript,
            Supplier<JoinedClient> joinedClient,
            ScriptedClient client) {
        this.settings = settings;
        this.recorder = recorder;
        this.transcript = transcript;
        this.joinedClient = joinedClient;
        this.client = client;
        this.listening = settings.runner().call(this::listen);
        client.setPort(listening.endpoint().port());
    }

    private Host.ListeningSocket listen() {
        try {
            return settings.runner()
                    .host()
                    .listen(client.connection().link().local().withPort(0), () -> {
                        ScriptedConnection connection = newConnection();
                        accepted.add(connection);
                        return recorder.wrap(connection.link(), Side.ACCEPTOR);
                    });
        } catch (IOException e) {
            throw NotPassedException.notRun("the probe cannot listen for peers: " + e.getMessage());
        }
    }

    /** Returns the side of this peer that talks to the server. */
    ScriptedClient client() {
        return client;
    }

    /** Returns the hashes of its rounds with numbers from {@code from}, inclusive, to {@code until}, exclusive. */
    Collection<Bytes> roundHashes(long from, long until) {
        return roundHashes.subMap(from, until).values();
    }

    private ScriptedConnection newConnection() {
        return new ScriptedConnection(settings, transcript, Channel.PEER, client.revision(), client.displayName());
    }

    /** Returns the peer link to the client, which must have been dialled or accepted. */
    ScriptedConnection link() {
        return requireNonNull(link);
    }

    LinkState linkState() {
        return link == null || link.hasEnded() ? LinkState.UNLINKED : linkState;
    }

    /** Returns whether the client has neither sent anything on the link nor closed it. */
    boolean isIgnored() {
        return link == null || link.isSilent();
    }

    /**
     * Opens the peer link. It tries several times, because some clients begin to listen only after they have joined.
     */
    ScriptedConnection dial() {
        for (int attempt = 1; ; attempt++) {
            try {
                link = newConnection().connect(joinedClient.get().info().endpoint(), recorder);
                return link;
            } catch (NotPassedException refused) {
                if (attempt == DIAL_ATTEMPTS) {
                    throw refused;
                }
                settings.runner().pause(DIAL_INTERVAL);
            }
        }
    }

    /**
     * Makes the link with a correct handshake, for a peer that joined after the client, and returns this peer. In 1.2
     * the later of two members dials, and in 1.1 the earlier.
     */
    ScriptedPeer shakeHandsAsLaterMember() {
        return shakeHands(!client.revision().isLegacy());
    }

    /** Like {@link #shakeHandsAsLaterMember}, for a peer that was in the lobby before the client. */
    ScriptedPeer shakeHandsAsEarlierMember() {
        return shakeHands(client.revision().isLegacy());
    }

    private ScriptedPeer shakeHands(boolean dials) {
        if (dials) {
            dial();
        } else {
            require(
                    settings.runner().await(() -> !accepted.isEmpty(), settings.timeout()),
                    "the client to dial " + listening.endpoint(),
                    "it did not in " + settings.timeout().toSeconds() + " s");
            link = accepted.get(0);
        }
        if (client.revision().isLegacy()) {
            HelloFromPeer hello =
                    link().request(new HelloFromPeer(client.peerId(), client.lobbyId()), HelloFromPeer.class);
            requireEqual(
                    "a hello of",
                    new HelloFromPeer(joinedClient.get().info().peerId(), client.lobbyId()).summary(),
                    hello.summary());
        } else if (dials) {
            completeHandshake(sendRequest(client.lobbyId()));
        } else {
            acceptRequest();
        }
        linkState = LinkState.LINKED;
        return this;
    }

    /** Sends CONNECTION_REQUEST for a lobby, with a random challenge, and returns its fields. */
    Handshake sendRequest(long lobbyId) {
        Handshake request = new Handshake(
                lobbyId,
                client.peerId(),
                joinedClient.get().info().peerId(),
                settings.random().nextLong(),
                0);
        link().send(new ConnectionRequest(request));
        return request;
    }

    /** Takes the client's CONNECTION_ACCEPTED, checks it against the request, and returns its fields. */
    Handshake expectAccepted(Handshake request) {
        ConnectionAccepted reply = link().expect(ConnectionAccepted.class);
        requireValid(reply, request.answeredWith(reply.handshake().listenerChallenge()));
        return reply.handshake();
    }

    /** Takes the CONNECTION_ACCEPTED for a request that was sent, and acknowledges it correctly. */
    void completeHandshake(Handshake request) {
        acknowledge(expectAccepted(request), client.key());
        linkState = LinkState.LINKED;
    }

    /** Sends a CONNECTION_ACKNOWLEDGED that the caller has made wrong, by its fields or by the key that signs it. */
    void acknowledgeFalsely(Handshake handshake, SigningKey key) {
        acknowledge(handshake, key);
        linkState = LinkState.FAULTY_HANDSHAKE;
    }

    private void acknowledge(Handshake handshake, SigningKey key) {
        link().send(key.sign(new ConnectionAcknowledged(handshake, Bytes.EMPTY), settings.random()));
    }

    /** Plays the listening side of the handshake of 1.2. */
    private void acceptRequest() {
        Handshake request = link().expect(ConnectionRequest.class).handshake();
        requireEqual(
                "a request of",
                new Handshake(client.lobbyId(), joinedClient.get().info().peerId(), client.peerId(), 0, 0).toString(),
                request.toString());
        Handshake reply = request.answeredWith(settings.random().nextLong());
        requireValid(
                link().request(
                                client.key().sign(new ConnectionAccepted(reply, Bytes.EMPTY), settings.random()),
                                ConnectionAcknowledged.class),
                reply);
    }

    /** Fails the case unless the message has the expected fields and the client's signature. */
    private void requireValid(PeerMessage.HandshakeAnswer reply, Handshake expected) {
        requireEqual("in " + reply.type(), describe(expected), describe(reply.handshake()));
        Decoded decoded = Codec.decode(link().encode(reply), Channel.PEER, client.revision());
        require(
                joinedClient
                        .get()
                        .verifyingKey()
                        .verify(decoded.signedBytes(), decoded.signature())
                        .isValid(),
                "a valid signature on " + reply.type(),
                "one that the announced key does not verify");
    }

    private static String describe(Handshake handshake) {
        return handshake + ", challenges " + new Value.Id(handshake.initiatorChallenge()).display() + " and "
                + new Value.Id(handshake.listenerChallenge()).display();
    }

    /**
     * Returns a signed round without moves, and remembers its hash. With {@code withHash}, it lists the hash of this
     * peer's previous round.
     */
    Round signedRound(long number, long sessionId, boolean withHash) {
        Bytes last = withHash ? roundHashes.get(number - 1) : null;
        List<RoundHash> listed = last == null ? List.of() : List.of(new RoundHash(client.peerId(), last));
        Round round = (Round)
                client.key().sign(new Round(sessionId, number, List.of(), listed, Bytes.EMPTY), settings.random());
        roundHashes.put(
                number,
                Codec.decode(link().encode(round), Channel.PEER, client.revision())
                        .signedBytes()
                        .sha1());
        return round;
    }

    @Override
    public void close() {
        settings.runner().run(listening.listener()::cancel);
        Stream.concat(accepted.stream(), Stream.ofNullable(link)).forEach(ScriptedConnection::close);
        client.connection().close();
    }
}
