package dgmtap.filter;

import java.util.Optional;
import java.util.stream.Stream;

/** The comparison operators, each with its symbol and its keyword. */
enum Operator {
    EQUAL("==", "eq"),
    NOT_EQUAL("!=", "ne"),
    LESS("<", "lt"),
    AT_MOST("<=", "le"),
    GREATER(">", "gt"),
    AT_LEAST(">=", "ge"),
    CONTAINS("contains", "contains"),
    MATCHES("matches", "matches");

    private final String symbol;
    private final String word;

    Operator(String symbol, String word) {
        this.symbol = symbol;
        this.word = word;
    }

    static Optional<Operator> of(Token token) {
        return Stream.of(values()).filter(op -> token.is(op.symbol, op.word)).findFirst();
    }

    /** Whether the comparison is true, given the result of {@code compareTo}. The caller handles {@code NOT_EQUAL}. */
    boolean holds(int order) {
        return switch (this) {
            case LESS -> order < 0;
            case AT_MOST -> order <= 0;
            case GREATER -> order > 0;
            case AT_LEAST -> order >= 0;
            default -> order == 0;
        };
    }

    boolean isSearch() {
        return this == CONTAINS || this == MATCHES;
    }

    @Override
    public String toString() {
        return symbol;
    }
}
