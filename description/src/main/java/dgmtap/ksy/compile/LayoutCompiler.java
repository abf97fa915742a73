package dgmtap.ksy.compile;

import dgmtap.bytes.Bytes;
import dgmtap.ksy.syntax.ExpressionParser;
import dgmtap.ksy.syntax.Syntax;
import dgmtap.ksy.tree.Encodings;
import dgmtap.ksy.tree.EnumType;
import dgmtap.ksy.tree.Expr;
import dgmtap.ksy.tree.Extent;
import dgmtap.ksy.tree.Integers;
import dgmtap.ksy.tree.Layout;
import dgmtap.ksy.tree.ValueType.Simple;
import dgmtap.ksy.yaml.DescriptionException;
import dgmtap.ksy.yaml.Yaml;
import dgmtap.text.Sanitiser;
import dgmtap.text.Words;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Compiles the keys of an attribute that say how one value is laid out. */
final class LayoutCompiler {
    private static final int MAX_TERMINATOR = 256;

    private final Declaration attribute;
    private final Yaml.Mapping yaml;
    private final ExpressionChecker checker;

    LayoutCompiler(Declaration attribute, ExpressionChecker checker) {
        this.attribute = attribute;
        this.yaml = attribute.yaml;
        this.checker = checker;
    }

    Layout compile() {
        Yaml type = yaml.get("type");
        Extent extent = extent(null);
        if (type == null) {
            return new Layout.Raw(required(extent));
        } else if (!(type instanceof Yaml.Mapping choice)) {
            if (BuiltInType.parse(type.text()) != null && (yaml.has("size") || yaml.has("process"))) {
                throw type.error("a number has no size and no process", "remove the key, or use a type of your own");
            }
            return named(type, extent);
        } else {
            return choice(choice, extent);
        }
    }

    private Layout choice(Yaml.Mapping choice, @Nullable Extent extent) {
        choice.allowOnly(List.of("switch-on", "cases"));
        Expr on = checker.check(choice.require("switch-on"));
        List<Layout.Case> cases = new ArrayList<>();
        Layout otherwise = extent == null ? null : new Layout.Raw(extent);
        for (Yaml.Entry entry : choice.require("cases").mapping().entries()) {
            Layout layout = named(entry.value(), extent);
            if (entry.key().value().equals("_")) {
                otherwise = layout;
            } else {
                cases.add(new Layout.Case(checker.caseOf(on, entry.key()), layout));
            }
        }
        return new Layout.Switch(on, List.copyOf(cases), otherwise);
    }

    private Layout named(Yaml name, @Nullable Extent extent) {
        BuiltInType number = BuiltInType.parse(name.text());
        if (number != null) {
            return number(number, name);
        } else if (BuiltInType.isString(name.text())) {
            return text(name, extent);
        }
        Syntax.Call call = ExpressionParser.call(name);
        Scope type = attribute.scope.type(call.path(), name);
        List<Declaration> params = type.declared(Declaration.Kind.PARAMETER);
        List<Expr> arguments = checker.checkAll(call.arguments(), name);
        if (arguments.size() != params.size()) {
            throw name.error(
                    type.type + " takes " + Words.count(params.size(), "argument") + ", not " + arguments.size(),
                    "write " + String.join("::", call.path())
                            + params.stream().map(param -> param.id).collect(Collectors.joining(", ", "(", ")")));
        }
        List<Expr> passed = new ArrayList<>();
        for (int i = 0; i < params.size(); i++) {
            passed.add(TypeRules.pass(checker.inference().typeOf(params.get(i)), arguments.get(i), name));
        }
        return new Layout.Nested(type.type.index(), List.copyOf(passed), extent, checker.parentGivenBy(attribute));
    }

    private Layout number(BuiltInType number, Yaml name) {
        Meta meta = attribute.scope.meta;
        EnumType enumType = TypeInference.enumOf(attribute);
        boolean little = number.order().equals("le");
        if (number.letter() == 'b') {
            if (number.width() > Long.SIZE) {
                throw name.error("a bit field has at most 64 bits", "split it");
            }
            return new Layout.Bits(
                    number.width(), number.order().isEmpty() ? meta.littleEndianBits() : little, enumType);
        }
        Layout.Endian endian = little ? Layout.Endian.LITTLE : Layout.Endian.BIG;
        if (number.order().isEmpty() && number.width() > 1) {
            endian = meta.endian();
        }
        if (endian == null) {
            throw name.error(
                    "the byte order of " + name.text() + " is not given",
                    "write " + name.text() + "be or " + name.text() + "le, or add \"endian: be\" under meta");
        }
        return number.letter() == 'f'
                ? new Layout.Real(number.width(), endian)
                : new Layout.Int(number.width(), number.letter() == 's', endian, enumType);
    }

    private Layout text(Yaml name, @Nullable Extent extent) {
        Yaml encoding = yaml.has("encoding") ? yaml.require("encoding") : attribute.scope.meta.encoding();
        if (encoding == null) {
            throw yaml.error("this string has no encoding", "add \"encoding: UTF-8\" here or under meta");
        }
        Charset charset = Encodings.find(encoding.text());
        if (charset == null) {
            DescriptionException unknown = Meta.unknownEncoding(encoding, encoding.text());
            if (attribute.kind == Declaration.Kind.FIELD) {
                throw unknown;
            }
            checker.inference().warnings.add(unknown.getMessage());
        }
        Bytes zero = Bytes.wrap(new byte[Encodings.unitSize(charset)]);
        return new Layout.Text(required(name.text().equals("strz") ? extent(zero) : extent), encoding.text(), charset);
    }

    private Extent required(@Nullable Extent extent) {
        if (extent == null) {
            throw yaml.error(
                    "nothing says where " + attribute.id + " ends",
                    "add size, size-eos, terminator, or a type such as u1");
        }
        return extent;
    }

    private @Nullable Extent extent(@Nullable Bytes defaultTerminator) {
        Expr size = checker.optional(yaml, "size", Simple.INTEGER);
        boolean toEnd = yaml.flag("size-eos", false);
        if (size != null && toEnd) {
            throw yaml.require("size-eos").error("size and size-eos exclude each other", "remove one");
        } else if (size == null && yaml.has("contents")) {
            size = Expr.integer(
                    BigInteger.valueOf(bytesOf(yaml.require("contents")).size()));
        }
        Bytes end = yaml.has("terminator") ? terminator(yaml.require("terminator")) : defaultTerminator;
        Extent.Terminator terminator = end == null
                ? null
                : new Extent.Terminator(
                        end, yaml.flag("include", false), yaml.flag("consume", true), yaml.flag("eos-error", true));
        int padding = yaml.has("pad-right") ? byteOf(yaml.require("pad-right")) : -1;
        if (size != null || toEnd || terminator != null) {
            return new Extent(
                    size, toEnd, terminator, padding, yaml.has("process") ? processing(yaml.require("process")) : null);
        } else if (yaml.has("process")
                && !(yaml.get("type") instanceof Yaml.Scalar type
                        && type.value().equals("strz"))) {
            throw yaml.require("process").error("process needs to know where the bytes end", "add size or size-eos");
        }
        return null;
    }

    private static Bytes terminator(Yaml source) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        source.oneOrMany().forEach(item -> bytes.write(byteOf(item)));
        if (bytes.size() == 0 || bytes.size() > MAX_TERMINATOR) {
            throw source.error("a terminator has 1 to " + MAX_TERMINATOR + " bytes", "give a byte, such as 0");
        }
        return Bytes.wrap(bytes.toByteArray());
    }

    /** Reads the value of {@code contents}: a string, or a list of strings and bytes. */
    static Bytes bytesOf(Yaml contents) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (Yaml item : contents.oneOrMany()) {
            if (item instanceof Yaml.Scalar scalar && scalar.plain() && Integers.parse(scalar.value()) != null) {
                bytes.write(byteOf(item));
            } else {
                bytes.writeBytes(item.text().getBytes(StandardCharsets.UTF_8));
            }
        }
        return Bytes.wrap(bytes.toByteArray());
    }

    private static int byteOf(Yaml source) {
        BigInteger value = Integers.parse(source.text());
        if (value == null || value.signum() < 0 || value.bitLength() > Byte.SIZE) {
            throw source.error(Sanitiser.quote(source.text()) + " is not a byte", "give an integer from 0 to 255");
        }
        return value.intValue();
    }

    private Extent.Processing processing(Yaml source) {
        String name = source.text().split("\\(", 2)[0].strip();
        if (!List.of("xor", "rol", "ror", "zlib").contains(name)) {
            throw source.error(
                    "the process " + Sanitiser.quote(name) + " is not built in, and descriptions run no code",
                    "use xor(key), rol(n), ror(n) or zlib, or remove it to see the raw bytes");
        }
        Extent.Algorithm algorithm = Extent.Algorithm.valueOf(name.toUpperCase(Locale.ROOT));
        List<Expr> arguments = checker.checkAll(ExpressionParser.call(source).arguments(), source);
        if (arguments.size() != (algorithm == Extent.Algorithm.ZLIB ? 0 : 1)) {
            throw source.error(name + " has the wrong number of arguments", "write xor(key), rol(n), ror(n) or zlib");
        }
        Expr argument = arguments.isEmpty() ? null : arguments.get(0);
        if (argument != null && !(algorithm == Extent.Algorithm.XOR && argument.type() == Simple.BYTES)) {
            TypeRules.require(Simple.INTEGER, argument, source);
        }
        return new Extent.Processing(algorithm, argument);
    }
}
