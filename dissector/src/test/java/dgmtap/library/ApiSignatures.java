package dgmtap.library;

import java.io.IOException;
import java.io.InputStream;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lists what other programs can use of a module, one line for each fact, in the form {@code TYPE: FACT}. */
final class ApiSignatures {
    private static final int VISIBLE = Modifier.PUBLIC | Modifier.PROTECTED;
    private static final int SIGNIFICANT = VISIBLE | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

    private final SortedSet<String> lines = new TreeSet<>();

    private ApiSignatures() {}

    /** The module's classes must be in a folder. */
    static SortedSet<String> ofModuleOf(Class<?> anyClass)
            throws IOException, URISyntaxException, ReflectiveOperationException {
        Path classes = Path.of(
                anyClass.getProtectionDomain().getCodeSource().getLocation().toURI());
        ApiSignatures signatures = new ApiSignatures();
        try (InputStream descriptor = Files.newInputStream(classes.resolve("module-info.class"))) {
            for (ModuleDescriptor.Exports export :
                    ModuleDescriptor.read(descriptor).exports()) {
                if (!export.isQualified()) {
                    signatures.addPackage(classes, export.source());
                }
            }
        }
        return signatures.lines;
    }

    static String typeOf(String line) {
        return line.substring(0, line.indexOf(':'));
    }

    static boolean isAbstractMethod(String line) {
        return line.contains(" abstract ") && line.contains("(");
    }

    private void addPackage(Path classes, String name) throws IOException, ReflectiveOperationException {
        try (Stream<Path> files = Files.list(classes.resolve(name.replace('.', '/')))) {
            for (String file : files.map(path -> path.getFileName().toString()).toList()) {
                if (file.matches("\\w+\\.class")) {
                    addType(Class.forName(name + "." + file.replace(".class", "")));
                }
            }
        }
    }

    private void addType(Class<?> type) throws IllegalAccessException {
        if ((type.getModifiers() & VISIBLE) == 0) {
            return;
        }
        String kind = type.isInterface() ? "interface" : "class";
        add(
                type,
                modifiers(type.getModifiers())
                        + (type.isSealed() ? "sealed " : "")
                        + kind
                        + typeParameters(type.getTypeParameters()));
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .forEach(parent -> add(type, "is a " + parent.getTypeName()));
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field)) {
                add(
                        type,
                        modifiers(field.getModifiers()) + field.getGenericType().getTypeName() + " " + field.getName()
                                + constant(field));
            }
        }
        Stream.concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(ApiSignatures::isVisible)
                .forEach(executable -> add(type, signature(executable)));
        for (Class<?> nested : type.getDeclaredClasses()) {
            addType(nested);
        }
    }

    private void add(Class<?> type, String fact) {
        lines.add(type.getName() + ": " + fact);
    }

    private static boolean isVisible(Member member) {
        return (member.getModifiers() & VISIBLE) != 0 && !member.isSynthetic();
    }

    /** A compiler copies these values into the programs that use them. */
    private static String constant(Field field) throws IllegalAccessException {
        boolean isCopied = field.getType().isPrimitive() || field.getType() == String.class;
        field.setAccessible(true);
        return isCopied && Modifier.isStatic(field.getModifiers()) ? " = " + field.get(null) : "";
    }

    private static String signature(Executable executable) {
        String name = executable instanceof Method method
                ? method.getGenericReturnType().getTypeName() + " " + method.getName()
                : "new";
        String exceptions = names(executable.getGenericExceptionTypes());
        return modifiers(executable.getModifiers()) + typeParameters(executable.getTypeParameters()) + name + "("
                + names(executable.getGenericParameterTypes()) + (executable.isVarArgs() ? "..." : "") + ")"
                + (exceptions.isEmpty() ? "" : " throws " + exceptions);
    }

    private static String modifiers(int all) {
        return Modifier.toString(all & SIGNIFICANT) + " ";
    }

    private static String typeParameters(TypeVariable<?>[] variables) {
        return Stream.of(variables)
                .map(variable -> "<" + variable + " extends " + names(variable.getBounds()) + ">")
                .collect(Collectors.joining());
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
    }
}
