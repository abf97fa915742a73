package dgmtap.fuzz;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.CompiledDescription;
import dgmtap.ksy.dump.FileDump;
import dgmtap.ksy.parse.Limits;
import dgmtap.ksy.parse.Mismatch;
import dgmtap.ksy.parse.Parser;
import dgmtap.ksy.tree.Description;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Fuzzes descriptions together with their data. An input is a description, a zero byte, and the data. */
final class DescriptionFuzzing {
    private static final Bytes SEPARATOR = Bytes.fromHex("00");

    private DescriptionFuzzing() {}

    static List<Bytes> seeds() {
        return List.of(seed("""
                meta: {id: a, endian: le, encoding: UTF-8}
                seq:
                  - {id: magic, contents: [K, 1]}
                  - {id: kind, type: b4, enum: e, valid: {in-enum: true}}
                  - {id: n, type: b4le, valid: {min: 1, max: 9}}
                  - {id: name, type: strz, eos-error: false}
                  - id: body
                    size: n
                    process: xor(n)
                    type: {switch-on: kind, cases: {e::one: part(n), _: f4}}
                  - {id: rest, type: s2, repeat: until, repeat-until: _ < 0 or _io.eof}
                instances:
                  sum: {value: 'rest.max * 3 / (n - 1) % 5 << 2 | name.length'}
                  label: {value: 'n > 1 ? f"{n}" + name.substring(0, 1) : magic.to_s("ASCII").reverse'}
                  again: {pos: 1, io: body.as<part>._io, size-eos: true, pad-right: 0, if: not false}
                types:
                  part:
                    params: [{id: count, type: u1}]
                    seq: [{id: items, type: u1, repeat: expr, repeat-expr: count - _root.kind._sizeof}]
                    to-string: items[0].to_s
                enums: {e: {1: one, 0x2: {id: two}}}
                """, "4b0111686900010200ffff"), seed("""
                meta: {id: b}
                seq:
                  - &byte {id: order, type: u1}
                  - {id: packed, size: 11, process: zlib, type: node}
                  - {id: lines, terminator: [13, 10], include: true, process: rol(3), repeat: eos}
                types:
                  node:
                    meta: {endian: {switch-on: _root.order, cases: {1: le, 2: be}}}
                    seq: [*byte, {id: next, type: node, parent: _parent, if: order == 0}, {id: v, type: u2}]
                    instances: {up: {value: _parent}, all: {value: '[v, 1.5.to_i, "7".to_i(8)].as<bytes>'}}
                """, "01789c4b4c4a0600024d0127610d0a"));
    }

    private static Bytes seed(String description, String hex) {
        return Bytes.utf8(description).concat(SEPARATOR).concat(Bytes.fromHex(hex));
    }

    /** Prints the data, and checks that parsing it byte by byte ends as parsing it at once does. */
    static void parse(Bytes input) {
        int end = input.concat(SEPARATOR).indexOf(SEPARATOR, 0);
        Bytes data = input.from(Math.min(input.size(), end + 1));
        Description description = CompiledDescription.load(
                        "a.ksy", Map.of("a.ksy", input.first(end).text()))
                .description();
        FileDump.write(
                description,
                data,
                data.size() % 2 == 0 ? FileDump.Format.TEXT : FileDump.Format.JSON,
                Writer.nullWriter());

        Parser whole = new Parser(description, description.root(), List.of(), Limits.MESSAGE, true);
        Parser singly = new Parser(description, description.root(), List.of(), Limits.MESSAGE, true);
        Mismatch expected = whole.parse(data, false);
        Mismatch found = singly.parse(Bytes.EMPTY, true);
        for (int size = 1; found != null && found.kind() == Mismatch.Kind.INCOMPLETE; size++) {
            found = singly.parse(data.slice(0, Math.min(size, data.size())), size <= data.size());
        }
        if (!isLimit(expected) && !isLimit(found) && !outcome(whole, expected).equals(outcome(singly, found))) {
            throw new AssertionError(outcome(whole, expected) + ", but byte by byte " + outcome(singly, found));
        }
    }

    private static boolean isLimit(@Nullable Mismatch mismatch) {
        return mismatch != null && mismatch.kind() == Mismatch.Kind.LIMIT;
    }

    private static String outcome(Parser parser, @Nullable Mismatch mismatch) {
        return mismatch == null ? parser.length() + " bytes" : mismatch.kind() + " in " + mismatch.path();
    }
}
