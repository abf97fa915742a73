package dgmtap.trace;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The members of a JSON object, read with errors that name the one that is missing or wrong. It has only the keys that
 * {@link RecordParser} keeps.
 */
record Members(JsonObject object) {
    static Members of(JsonElement element) {
        if (!element.isJsonObject()) {
            throw new JsonParseException("it is not an object");
        }
        return new Members(element.getAsJsonObject());
    }

    boolean has(String key) {
        return object.has(key) && !object.get(key).isJsonNull();
    }

    String text(String key) {
        return read(key, JsonElement::getAsString);
    }

    @Nullable
    String optionalText(String key) {
        return has(key) ? text(key) : null;
    }

    long number(String key) {
        return read(key, value -> value.getAsBigDecimal().longValueExact());
    }

    @Nullable
    Long optionalNumber(String key) {
        return has(key) ? number(key) : null;
    }

    <E extends Enum<E>> E constant(String key, Class<E> type) {
        return read(
                key,
                value -> Enum.valueOf(
                        type, value.getAsString().toUpperCase(Locale.ROOT).replace('-', '_')));
    }

    Members child(String key) {
        return read(key, Members::of);
    }

    boolean flag(String key) {
        return read(key, value -> switch (value.getAsString()) {
            case "true" -> true;
            case "false" -> false;
            default -> throw new IllegalArgumentException();
        });
    }

    <T> T read(String key, Function<JsonElement, T> conversion) {
        if (!has(key)) {
            throw new JsonParseException("it has no \"" + key + "\"");
        }
        try {
            return conversion.apply(object.get(key));
        } catch (RuntimeException e) {
            throw new JsonParseException("its \"" + key + "\" is not valid", e);
        }
    }
}
