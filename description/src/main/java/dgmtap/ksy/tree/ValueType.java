package dgmtap.ksy.tree;

/** The type of an expression or an attribute. Its {@code toString} is the name that error messages use. */
public sealed interface ValueType permits ValueType.Simple, ValueType.StructOf, ValueType.ArrayOf, EnumType {
    enum Simple implements ValueType {
        INTEGER("an integer"),
        FLOAT("a float"),
        BOOLEAN("a boolean"),
        STRING("a string"),
        BYTES("a byte array"),
        STREAM("a stream"),
        ANY_STRUCT("a structure of unknown type"),
        ANY("a value of unknown type");

        private final String wording;

        Simple(String wording) {
            this.wording = wording;
        }

        @Override
        public String toString() {
            return wording;
        }
    }

    /** A structure of the type that has this index in the {@link Description}. */
    record StructOf(int index, String name) implements ValueType {
        @Override
        public String toString() {
            return "the type " + name;
        }
    }

    record ArrayOf(ValueType element) implements ValueType {
        @Override
        public String toString() {
            return "an array (each item " + element + ")";
        }
    }
}
