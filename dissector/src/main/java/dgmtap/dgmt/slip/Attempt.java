package dgmtap.dgmt.slip;

import dgmtap.bytes.Bytes;
import dgmtap.dgmt.slip.EditedFrame.Edit;
import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Decoded;
import dgmtap.dgmt.wire.Revision;
import dgmtap.field.Field;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One slip of the table, supposed in some of a message's fields.
 *
 * @param scope the name of the fields that have it, or {@link #EVERY_FIELD}, {@link #TEXTS} or {@link #NO_TEXTS}
 */
record Attempt(FieldSlip slip, String scope) {
    static final String EVERY_FIELD = "every field";
    static final String TEXTS = "texts";
    static final String NO_TEXTS = "no texts";

    /** After each edit that changes what follows, the frame is read again. This bounds that work. */
    private static final int MAX_EDITS = 256;

    /**
     * Corrects the slip in each field of the scope, from the first to the last. Returns null if none shows it.
     *
     * @param firstSites the sites of the frame before any of these corrections
     */
    @Nullable
    Repair apply(Repair before, List<Site> firstSites, Revision revision) {
        EditedFrame frame = before.frame();
        List<Site> sites = firstSites;
        Set<String> names = new LinkedHashSet<>();
        Slip first = null;
        String following = "";
        int editCount = 0;
        for (int i = 0; i < sites.size() && editCount < MAX_EDITS; i++) {
            Site site = sites.get(i);
            Edit edit = covers(site) ? slip.correction().apply(site) : null;
            if (edit == null || edit.range().end() > frame.bytes().size()) {
                continue;
            }
            first = first != null ? first : describe(site, edit, frame);
            frame = frame.with(edit).resized();
            sites = Site.in(frame.bytes(), before.decoded().channel(), revision);
            editCount++;
            names.add(slip.kind() == FieldSlip.Kind.EXCHANGE ? site.subject() : site.name());
            following = slip.kind() == FieldSlip.Kind.EXCHANGE ? movedBack(sites, edit) : "";
            if (following == null) {
                return null;
            }
        }
        if (first == null) {
            return null;
        }
        String fields = (names.size() == 1 ? "" : "each of ") + list(List.copyOf(names));
        String measured = list(List.copyOf(names)).replace("_size", "");
        String explanation =
                slip.explanation().replace("%s", fields).replace("%m", measured).replace("%n", following);
        String topic = slip.kind() == FieldSlip.Kind.DISTINCTIVE ? slip.explanation() : explanation;
        Decoded decoded = Codec.decode(frame.bytes(), before.decoded().channel(), revision);
        return before.then(frame, decoded, new Slip(first.part(), topic, explanation, first.range(), first.expected()));
    }

    private boolean covers(Site site) {
        return slip.appliesTo().test(site)
                && switch (scope) {
                    case EVERY_FIELD -> true;
                    case TEXTS -> site.isTextSize();
                    case NO_TEXTS -> !site.isTextSize();
                    default -> scope.equals(site.name());
                };
    }

    /** Returns where a slip first shows, without its wording. */
    private static Slip describe(Site site, Edit edit, EditedFrame frame) {
        Slip.Part part = Slip.Part.FIELDS;
        if (site.name().equals("type")) {
            part = edit.movedByteCount() > 0 ? Slip.Part.SIGNATURE : Slip.Part.TYPE;
        } else if (site.name().equals("signature_size")) {
            part = Slip.Part.SIGNATURE;
        }
        Bytes expected = edit.replacement();
        return new Slip(part, "", "", frame.onWire(edit.range()), expected);
    }

    /** Returns the name of the field that an exchange moved back, or null if those bytes are not one whole field. */
    private static @Nullable String movedBack(List<Site> sites, Edit exchange) {
        int start = exchange.range().start() + exchange.movedByteCount();
        for (Site site : sites) {
            Field measured = site.isSize() && !site.isCount() ? site.next() : site.field();
            if (site.start() == start
                    && (site.isFixed() || site.isSize())
                    && measured != null
                    && measured.range().end() == exchange.range().end()) {
                return site.isCount() ? site.name() : site.subject();
            }
        }
        return null;
    }

    private static String list(List<String> names) {
        int last = names.size() - 1;
        return (last == 0 ? "" : String.join(", ", names.subList(0, last)) + " and ") + names.get(last);
    }
}
