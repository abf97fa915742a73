package dgmtap.specification;

import static dgmtap.specification.RuleRow.enforced;
import static dgmtap.specification.RuleRow.unenforced;

import java.util.List;

/** DGMT's rules for frames, layouts and text. */
final class DgmtFramingRows {
    static final List<RuleRow> ALL = List.of(
            enforced("1.1", "Text is UTF-8, and has no terminator.", "text-encoding", "malformed", "trailing-bytes"),
            enforced("1.1", "Sizes are unsigned and big-endian, and count bytes.", "malformed"),
            enforced("1.1", "The size of an array counts its elements.", "malformed"),
            unenforced(
                    "1.1",
                    "Other numbers are big-endian too.",
                    "Any bytes are a number, so a reversed one shows only where it breaks another rule."),
            unenforced("1.1", "A BOOLEAN is true unless it is zero.", "Every byte is a valid BOOLEAN."),
            unenforced(
                    "1.1",
                    "A STRING is ASCII.",
                    "The specification lets a receiver read it as UTF-8, so it is held only to that."),
            enforced("3", "A frame between a client and a server begins with DGMT.", "malformed"),
            enforced("3, 4", "A frame's size has 2 bytes, and includes the header.", "malformed", "unfinished-frame"),
            enforced("3, 4", "Nothing stands between two frames.", "malformed"),
            enforced("3, 4", "A frame has one of the listed types, in 1 byte.", "unknown-type", "malformed"),
            enforced("3, 4", "A message has the fields of its type, in their order and widths.", "malformed"),
            enforced("3, 4", "A frame ends with its last field. A refusal has no payload.", "trailing-bytes"),
            enforced("3", "An answer, a status or a piece has one of the listed values.", "malformed"),
            enforced("3.1", "The version has 4 bytes, and names a revision.", "malformed", "unknown-revision"),
            enforced("3.1", "Messages have the layout of the revision that was announced.", "revision-mismatch"),
            enforced("3.5", "Without a password, CREATE_LOBBY has no size for one either.", "malformed"),
            enforced("3.7", "JOIN_LOBBY has an IP address in 1.2.0.4.", "revision-mismatch"),
            enforced("4", "A frame between peers begins with DGMTP2P.", "malformed"),
            enforced("4.3", "In 1.2 a move has no time stamp, and the signature comes last.", "malformed"));

    private DgmtFramingRows() {}
}
