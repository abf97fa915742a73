package dgmtap.ksy.tree;

/** The operators, built-in names and methods of expressions. A method's first operand is what it is called on. */
public enum Operator {
    /** The structure in whose type the expression stands. */
    SELF,
    /** The item that was just read: {@code _}. */
    CURRENT,
    /** The number of the item in a repetition: {@code _index}. */
    INDEX,
    /** No value. */
    NOTHING,
    ROOT,
    PARENT,
    IO,

    NOT,
    AND,
    OR,
    /** The condition, and the two values. */
    IF,
    EQUAL,
    NOT_EQUAL,
    LESS,
    LESS_OR_EQUAL,
    GREATER,
    GREATER_OR_EQUAL,
    /** Whether the first operand equals any of the others. */
    ONE_OF,

    NEGATE,
    INVERT,
    ADD,
    SUBTRACT,
    MULTIPLY,
    /** Rounds the quotient of integers down. */
    DIVIDE,
    /** The result has the sign of the divisor. */
    MODULO,
    BIT_AND,
    BIT_OR,
    BIT_XOR,
    SHIFT_LEFT,
    SHIFT_RIGHT,

    /** Makes an array of the operands. */
    ARRAY,
    /** An item of an array or a byte array. */
    ITEM,
    /** The length of a string, an array, a byte array or a stream. */
    SIZE,
    FIRST,
    LAST,
    MIN,
    MAX,

    /** Joins the operands as text. */
    CONCATENATE,
    REVERSE,
    SUBSTRING,
    /** Bytes, and the name of their encoding. */
    DECODE,
    /** A string, and the radix. */
    PARSE_INTEGER,

    /** Converts a float, a boolean or an enum. */
    TO_INTEGER,
    /** Converts an integer to the enum that is the type of the operation. */
    TO_ENUM,
    /** Whether the value of an enum has a label. */
    IS_MEMBER,
    /** Takes the operand as the type of the operation. */
    CAST,

    POSITION,
    AT_END
}
