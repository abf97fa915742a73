package dgmtap.dgmt.slip;

import dgmtap.bytes.ByteRange;
import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.EditedFrame.Edit;
import dgmtap.dgmt.slip.header.Header;
import dgmtap.dgmt.slip.header.HeaderLayout;
import dgmtap.dgmt.slip.header.MagicForm;
import dgmtap.dgmt.slip.header.SizeForm;
import dgmtap.dgmt.wire.Channel;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.DgmtFraming;
import dgmtap.field.Value;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Gives a frame a proper header, and words what was wrong with its own. */
final class HeaderRepair {
    private HeaderRepair() {}

    /** Returns a repair without slips if the header is right. */
    static Repair of(Decoded sent) {
        Bytes wire = sent.frame();
        if (DgmtFraming.INSTANCE.frameSize(wire) == wire.size()) {
            return new Repair(new EditedFrame(wire), sent, List.of(), List.of());
        }
        Header header = Header.of(wire, sent.channel());
        HeaderLayout layout = header.layout();
        Bytes magic = sent.channel().magic();
        EditedFrame frame = new EditedFrame(wire)
                .with(new Edit(layout.sizeRange(), Bytes.wrap(new byte[2]), 0))
                .with(Edit.replace(0, layout.magic().size(), magic))
                .resized();
        Decoded decoded = Codec.decodeLeniently(frame.bytes(), sent.channel(), sent.revision());
        Bytes size = frame.bytes().slice(magic.size(), magic.size() + 2);
        List<Slip> slips = new ArrayList<>();
        if (layout.byteCount() == 0) {
            String explanation = "it has no header; begin every frame with " + magic.text() + " and a 2-byte size";
            slips.add(slip("no header", explanation, new ByteRange(0, 0), magic.concat(size)));
            return new Repair(frame, decoded, slips, List.of());
        }
        if (layout.magicForm() != MagicForm.CORRECT) {
            slips.add(slip(
                    "magic",
                    explainMagic(layout),
                    new ByteRange(0, layout.magic().size()),
                    magic));
        }
        if (layout.sizeWidth() != 2) {
            String found = layout.sizeWidth() == 0 ? "is missing" : "has " + Words.count(layout.sizeWidth(), "byte");
            slips.add(slip("size width", "the size " + found + "; send it in 2 bytes", layout.sizeRange(), size));
        }
        if (!header.sizeForm().explanation(sent.channel()).isEmpty()) {
            slips.add(sizeSlip(header, wire, decoded, size));
        }
        return new Repair(frame, decoded, slips, List.of());
    }

    private static String explainMagic(HeaderLayout layout) {
        if (layout.magicForm() != MagicForm.MISSPELT) {
            return layout.magicForm().explanation();
        }
        Bytes proper = layout.channel().magic();
        String how = layout.magic().text().equalsIgnoreCase(proper.text())
                ? ", in capitals"
                : layout.magic().reversed().equals(proper) ? ", as letters and not as a little-endian number" : "";
        return "the magic is " + Sanitiser.quote(layout.magic().text()) + "; send " + proper.text() + how;
    }

    private static Slip sizeSlip(Header header, Bytes wire, Decoded decoded, Bytes size) {
        Channel channel = decoded.channel();
        long declared = header.layout().declaredSize(wire);
        String sizes = "it has " + wire.size() + " bytes and gives its size as " + declared + ": ";
        ByteRange range = header.layout().sizeRange();
        boolean isUsual = header.sizeForm() == SizeForm.WITHOUT_HEADER || header.sizeForm() == SizeForm.LOW_BYTE_ONLY;
        if (!isUsual && declared == wire.size() - bytesBeyondCharacters(decoded)) {
            String explanation = "the size counts the characters of its text; count the bytes of the UTF-8";
            return slip("size in characters", sizes + explanation, range, size);
        }
        return slip("size " + header.sizeForm(), sizes + header.sizeForm().explanation(channel), range, size);
    }

    private static int bytesBeyondCharacters(Decoded decoded) {
        return Site.flatten(decoded.fields()).stream()
                .filter(field -> Site.TEXTS.contains(field.name()))
                .mapToInt(field -> field.range().byteCount()
                        - ((Value.Text) field.value()).text().length())
                .sum();
    }

    private static Slip slip(String topic, String explanation, ByteRange range, Bytes expected) {
        return new Slip(Slip.Part.HEADER, topic, explanation, range, expected);
    }
}
