package dgmtap.dgmt.check;

import static java.util.Objects.requireNonNull;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.MessageType;
import dgmtap.dgmt.wire.PeerMessage;
import dgmtap.dgmt.wire.PeerMessage.MessageFrom;
import dgmtap.dgmt.wire.Revision;
import dgmtap.dgmt.wire.ServerMessage.LoadGame;
import dgmtap.field.FieldWriter;
import dgmtap.field.MalformedException;
import dgmtap.finding.CommonRules;
import dgmtap.finding.Finding;
import dgmtap.finding.Rule;
import dgmtap.text.Words;
import java.util.Optional;

/** Whether a frame is laid out as its type and revision demand. */
final class LayoutCheck {
    private static final int MIN_SIGNATURE_BYTES = 32;

    private LayoutCheck() {}

    /** For a frame of a revision that has a specification. Returns whether its fields can be believed. */
    static boolean check(Exhibit exhibit) {
        Decoded outer = exhibit.outer();
        Decoded decoded = exhibit.decoded();
        checkMagic(exhibit);
        if (exhibit.isRelayed() && outer.end() < outer.frame().size()) {
            exhibit.add(trailing(exhibit, outer)
                    .at(new ByteRange(outer.end(), outer.frame().size())));
        }
        MalformedException fault = decoded.fault();
        if (fault != null) {
            String message =
                    exhibit.title() + " is malformed: " + nearMiss(decoded).orElse(fault.problem());
            exhibit.add(bySender(exhibit, CommonRules.MALFORMED, message)
                    .at(exhibit.inFrame(fault.range()))
                    .comparing(fault.expected(), fault.found()));
        } else if (decoded.message() == null) {
            String code = String.format("0x%02x", decoded.frame().u8(decoded.typeOffset()));
            String message = exhibit.sender() + " sent type " + code + ", which "
                    + decoded.channel().magic().text() + " " + decoded.revision() + " does not have";
            exhibit.add(exhibit.finding(CommonRules.UNKNOWN_TYPE, "type", message)
                    .blaming(exhibit.sender())
                    .comparing("a type of the specification", code));
        } else if (decoded.end() < decoded.frame().size() && isMisread(decoded)) {
            String problem = nearMiss(decoded).orElse("its fields end early, with no room for a signature");
            exhibit.add(bySender(exhibit, CommonRules.MALFORMED, exhibit.title() + " is malformed: " + problem)
                    .at(exhibit.inFrame(
                            new ByteRange(decoded.end(), decoded.frame().size()))));
        } else {
            checkDecoded(exhibit, decoded);
            return true;
        }
        return false;
    }

    /** Bytes in the wrong place can pass for zero counts and sizes, and leave the real fields as trailing bytes. */
    private static boolean isMisread(Decoded decoded) {
        return nearMiss(decoded).isPresent()
                || (decoded.message() instanceof PeerMessage.Signed signed
                        && signed.signature().size() < MIN_SIGNATURE_BYTES);
    }

    /** For a frame of a revision that has none. */
    static void noteGuess(Exhibit exhibit, String version) {
        exhibit.labelRevision(version);
        if (!exhibit.decoded().isExact()) {
            String message = exhibit.title() + " fits no known layout, so its fields may be misread";
            exhibit.add(exhibit.finding(DgmtRules.LAYOUT_GUESSED, "", message)
                    .blaming(null)
                    .about(""));
        }
    }

    /** The frame decodes, but not under {@code expected}; {@code basis} says who chose that. */
    static void reportMismatch(Exhibit exhibit, Revision expected, String basis) {
        Decoded decoded = exhibit.outer();
        String difference = "has the wrong layout";
        ByteRange range = new ByteRange(decoded.typeOffset(), decoded.frame().size());
        if (decoded.type() == MessageType.JOIN_LOBBY
                && !expected.isLegacy()
                && !decoded.revision().isLegacy()) {
            boolean missing = expected == Revision.V1_2_0_4;
            difference = missing ? "has no IP Address before the port" : "has an IP Address";
            range = decoded.rangeOf(missing ? "port" : "ip_address");
        }
        String message = decoded.typeName() + " from " + exhibit.sender() + " " + difference + ": it decodes as "
                + decoded.revision() + ", but " + basis + " " + expected;
        exhibit.add(bySender(exhibit, DgmtRules.REVISION_MISMATCH, message)
                .at(range)
                .comparing(expected, decoded.revision()));
    }

    private static void checkMagic(Exhibit exhibit) {
        Bytes due = exhibit.outer().channel().magic();
        Bytes found = requireNonNull(Channel.of(exhibit.outer().frame())).magic();
        if (!due.equals(found)) {
            String message = exhibit.title() + " begins with " + found.text()
                    + ", but frames on this connection begin with " + due.text();
            exhibit.add(bySender(exhibit, CommonRules.MALFORMED, message)
                    .about("magic")
                    .at(new ByteRange(0, found.size()))
                    .comparing(due.text(), found.text()));
        }
    }

    private static void checkDecoded(Exhibit exhibit, Decoded decoded) {
        if (decoded.end() < decoded.frame().size()) {
            exhibit.add(trailing(exhibit, decoded)
                    .at(exhibit.inFrame(
                            new ByteRange(decoded.end(), decoded.frame().size()))));
        }
        for (ByteRange text : decoded.invalidText()) {
            exhibit.add(exhibit.finding(DgmtRules.TEXT_ENCODING, "", exhibit.title() + " has text that is not UTF-8")
                    .at(exhibit.inFrame(text)));
        }
        if (decoded.message() instanceof LoadGame load && !load.turnOrder().isEmpty()) {
            String message = exhibit.title() + " ends with a turn order, which the specification does not have";
            exhibit.add(exhibit.finding(DgmtRules.TURN_ORDER_EXTENSION, "turn_order", message)
                    .blaming(null));
        } else if (decoded.message() instanceof MessageFrom) {
            String message = exhibit.title() + " is nested too deeply to be opened";
            exhibit.add(exhibit.finding(DgmtRules.RELAY_TOO_DEEP, "message", message)
                    .blaming(null));
        }
    }

    private static Finding trailing(Exhibit exhibit, Decoded decoded) {
        Bytes extra = decoded.frame().from(decoded.end());
        String message = decoded.typeName() + " from " + exhibit.sender() + " has " + Words.count(extra.size(), "byte")
                + " after its last field";
        boolean secondSignature = decoded.message() instanceof PeerMessage.Signed
                && extra.size() > 2
                && extra.u16(0) <= extra.size() - 2
                && extra.u16(0) >= MIN_SIGNATURE_BYTES;
        if (!secondSignature) {
            return bySender(exhibit, CommonRules.TRAILING_BYTES, message);
        }
        message += ": a second size and signature. Is one buffer signed again for each recipient?";
        return bySender(exhibit, CommonRules.TRAILING_BYTES, message).about("second signature");
    }

    /** Whoever put a frame on the wire answers for its layout, whoever wrote what is in it. */
    private static Finding bySender(Exhibit exhibit, Rule rule, String message) {
        return exhibit.finding(rule, "", message).blaming(exhibit.sender());
    }

    private static Optional<String> nearMiss(Decoded decoded) {
        if (decoded.message() != null
                && Character.reverseBytes((char) decoded.frame().size()) == decoded.end()) {
            return Optional.of("its size is little-endian, so it swallows what follows; send sizes big-endian");
        } else if (decoded.type() == MessageType.CREATE_LOBBY && fitsWithout(decoded, "port", 2)) {
            return Optional.of("it has a password size although has_password is 0; leave those 2 bytes out");
        } else if (decoded.type() == MessageType.ROUND && fitsWithoutTimeStamps(decoded)) {
            return Optional.of("its moves begin with a time stamp, as in 1.1; leave those 4 bytes out");
        }
        return Optional.empty();
    }

    private static boolean fitsWithout(Decoded decoded, String field, int byteCount) {
        ByteRange range = decoded.rangeOf(field);
        Bytes frame = decoded.frame();
        return range != null
                && frame.slice(range).isAllZero()
                && fits(decoded, frame.first(range.start()).concat(frame.from(range.start() + byteCount)));
    }

    private static boolean fitsWithoutTimeStamps(Decoded decoded) {
        ByteRange count = decoded.rangeOf("moves_size");
        if (count == null || decoded.revision().isLegacy()) {
            return false;
        }
        Bytes frame = decoded.frame();
        int moveCount = frame.u8(count.start());
        int movesEnd = count.end() + 11 * moveCount;
        if (moveCount == 0 || movesEnd > frame.size()) {
            return false;
        }
        FieldWriter mended = new FieldWriter().bytes(frame.first(count.end()));
        for (int at = count.end(); at < movesEnd; at += 11) {
            mended.bytes(frame.slice(at + 4, at + 11));
        }
        return fits(decoded, mended.bytes(frame.from(movesEnd)).toBytes());
    }

    private static boolean fits(Decoded decoded, Bytes mended) {
        Bytes frame = decoded.channel().frame(mended.from(decoded.typeOffset()));
        return Codec.decode(frame, decoded.channel(), decoded.revision()).isExact();
    }
}
