package dgmtap.dgmt.wire;

import dgmtap.bytes.Bytes;
import dgmtap.field.Cursor;
import dgmtap.field.FieldWriter;
import dgmtap.text.Sanitiser;
import java.util.List;
import java.util.stream.Collectors;

/** What peers send each other. */
public sealed interface PeerMessage extends DgmtMessage {
    /** In 1.2 the signature comes last, and in 1.1 first. {@link Decoded#signedRange} says what it covers. */
    sealed interface Signed extends PeerMessage {
        Bytes signature();

        Signed withSignature(Bytes other);
    }

    private static Bytes readSignature(Cursor in) {
        return in.bytes("signature", in.u16("signature_size"));
    }

    /** The first step of a 1.2 handshake: a {@link Handshake} without the listener's challenge, and unsigned. */
    record ConnectionRequest(Handshake handshake) implements PeerMessage {
        static ConnectionRequest read(Cursor in, Revision revision) {
            return new ConnectionRequest(Handshake.read(in, false));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            handshake.write(out, false);
        }

        @Override
        public MessageType type() {
            return MessageType.CONNECTION_REQUEST;
        }

        @Override
        public String summary() {
            return handshake.toString();
        }
    }

    /**
     * The second or third step of a 1.2 handshake.
     *
     * <pre>Handshake signature(2+n)</pre>
     */
    sealed interface HandshakeAnswer extends Signed {
        Handshake handshake();

        @Override
        default void write(FieldWriter out, Revision revision) {
            handshake().write(out, true);
            out.sized16(signature());
        }

        @Override
        default String summary() {
            return handshake().toString();
        }
    }

    record ConnectionAccepted(
            @Override Handshake handshake, @Override Bytes signature) implements HandshakeAnswer {
        static ConnectionAccepted read(Cursor in, Revision revision) {
            return new ConnectionAccepted(Handshake.read(in, true), readSignature(in));
        }

        @Override
        public ConnectionAccepted withSignature(Bytes other) {
            return new ConnectionAccepted(handshake, other);
        }

        @Override
        public MessageType type() {
            return MessageType.CONNECTION_ACCEPTED;
        }
    }

    record ConnectionAcknowledged(
            @Override Handshake handshake, @Override Bytes signature) implements HandshakeAnswer {
        static ConnectionAcknowledged read(Cursor in, Revision revision) {
            return new ConnectionAcknowledged(Handshake.read(in, true), readSignature(in));
        }

        @Override
        public ConnectionAcknowledged withSignature(Bytes other) {
            return new ConnectionAcknowledged(handshake, other);
        }

        @Override
        public MessageType type() {
            return MessageType.CONNECTION_ACKNOWLEDGED;
        }
    }

    /**
     * The whole handshake of 1.1: each side sends one.
     *
     * <pre>peer_id(1) lobby_id(4)</pre>
     */
    record HelloFromPeer(int peerId, long lobbyId) implements PeerMessage {
        static HelloFromPeer read(Cursor in, Revision revision) {
            return new HelloFromPeer(in.u8("peer_id"), in.u32("lobby_id"));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u8(peerId).u32(lobbyId);
        }

        @Override
        public MessageType type() {
            return MessageType.HELLO_FROM_PEER;
        }

        @Override
        public String summary() {
            return "lobby " + lobbyId + ", peer " + peerId;
        }
    }

    /**
     * A line of chat.
     *
     * <pre>
     * 1.2: session_id(8) text(2+n) signature(2+n)
     * 1.1: signature(2+n) text(2+n)
     * </pre>
     */
    record ChatSend(long sessionId, String text, @Override Bytes signature) implements Signed {
        static ChatSend read(Cursor in, Revision revision) {
            if (revision.isLegacy()) {
                Bytes signature = readSignature(in);
                return new ChatSend(0, in.text("text", in.u16("text_size")), signature);
            }
            return new ChatSend(in.id64("session_id"), in.text("text", in.u16("text_size")), readSignature(in));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (revision.isLegacy()) {
                out.sized16(signature).text16(text);
            } else {
                out.id64(sessionId).text16(text).sized16(signature);
            }
        }

        @Override
        public ChatSend withSignature(Bytes other) {
            return new ChatSend(sessionId, text, other);
        }

        @Override
        public MessageType type() {
            return MessageType.CHAT_SEND;
        }

        @Override
        public String summary() {
            return Sanitiser.quote(text);
        }
    }

    /**
     * One player's moves in one round, and the hashes of the latest rounds that it has received.
     *
     * <pre>
     * 1.2: data signature(2+n)
     * 1.1: signature(2+n) data
     * data, the Round Data: session_id(8) round_number(4) count(1) Move* count(1) RoundHash*
     * </pre>
     */
    record Round(
            long sessionId,
            long number,
            List<Move> moves,
            List<RoundHash> hashes,
            @Override Bytes signature) implements Signed {
        static Round read(Cursor in, Revision revision) {
            Bytes legacySignature = revision.isLegacy() ? readSignature(in) : null;
            return new Round(
                    in.id64("session_id"),
                    in.u32("round_number"),
                    in.list("moves", in.u8("moves_size"), each -> Move.read(each, revision)),
                    in.list("round_hashes", in.u8("round_hashes_size"), RoundHash::read),
                    legacySignature == null ? readSignature(in) : legacySignature);
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            if (revision.isLegacy()) {
                out.sized16(signature);
            }
            out.id64(sessionId).u32(number);
            out.list8(moves, move -> move.write(out, revision)).list8(hashes, hash -> hash.write(out));
            if (!revision.isLegacy()) {
                out.sized16(signature);
            }
        }

        /** Returns how many of the hashes are not placeholders. */
        public int filledHashCount() {
            int count = 0;
            for (int i = 0; i < hashes.size(); i++) {
                count += hashes.get(i).isPlaceholder() ? 0 : 1;
            }
            return count;
        }

        @Override
        public Round withSignature(Bytes other) {
            return new Round(sessionId, number, moves, hashes, other);
        }

        @Override
        public MessageType type() {
            return MessageType.ROUND;
        }

        @Override
        public String summary() {
            return "round " + number
                    + moves.stream()
                            .map(m -> ", piece " + m.pieceNumber() + " turned " + m.orientation() + " to x=" + m.x()
                                    + " y=" + m.y())
                            .collect(Collectors.joining());
        }
    }

    /**
     * Relays another peer's whole DGMTP2P frame, header included.
     *
     * <pre>from_peer_id(1) frame(2+n)</pre>
     */
    record MessageFrom(int fromPeerId, Bytes frame) implements PeerMessage {
        /** Relays nested deeper than this are left as bytes. */
        public static final int MAX_DEPTH = 8;

        static MessageFrom read(Cursor in, Revision revision) {
            return new MessageFrom(
                    in.u8("from_peer_id"),
                    in.embedded("message", in.u16("message_size"), inner -> Codec.recordRelayed(inner, revision)));
        }

        @Override
        public void write(FieldWriter out, Revision revision) {
            out.u8(fromPeerId).sized16(frame);
        }

        @Override
        public MessageType type() {
            return MessageType.MESSAGE_FROM;
        }

        @Override
        public String summary() {
            return "peer " + fromPeerId;
        }
    }
}
