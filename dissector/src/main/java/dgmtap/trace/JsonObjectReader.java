package dgmtap.trace;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Typed access to a JSON object. A key that is missing or invalid causes a {@link JsonParseException} that names it.
 * The object has only the keys that {@link RecordParser} keeps, so a new key must be listed there.
 */
record JsonObjectReader(JsonObject object) {
    static JsonObjectReader of(JsonElement element) {
        if (!element.isJsonObject()) {
            throw new JsonParseException("it is not an object");
        }
        return new JsonObjectReader(element.getAsJsonObject());
    }

    /** Whether the key is present and not null. */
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

    JsonObjectReader child(String key) {
        return read(key, JsonObjectReader::of);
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
