package dgmtap.dgmt;

import static org.assertj.core.api.Assertions.assertThat;

import dgmtap.dgmt.wire.Codec;
import dgmtap.dgmt.wire.Examples;
import dgmtap.field.Field;
import dgmtap.protocol.Vocabulary;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class DgmtVocabularyTest {
    @Test
    void listsExactlyTheFieldsThatTheLayoutsProduce() {
        Map<String, Vocabulary.Kind> produced = new TreeMap<>();
        for (Examples.Example example : Examples.ALL) {
            collect(Codec.fields(example.frame(), example.channel(), example.revision()), produced);
        }
        produced.putAll(Map.of(
                "trailing",
                Vocabulary.Kind.BYTES,
                "undecoded",
                Vocabulary.Kind.BYTES,
                "decrypted",
                Vocabulary.Kind.GROUP));

        assertThat(DgmtVocabulary.build().fields()).isEqualTo(produced);
    }

    private static void collect(List<Field> fields, Map<String, Vocabulary.Kind> kinds) {
        for (Field field : fields) {
            kinds.put(
                    field.name(),
                    switch (field.value().getClass().getSimpleName()) {
                        case "Numeric", "Id" -> Vocabulary.Kind.NUMBER;
                        case "Flag" -> Vocabulary.Kind.FLAG;
                        case "Text" -> Vocabulary.Kind.TEXT;
                        case "Blob" -> Vocabulary.Kind.BYTES;
                        default -> Vocabulary.Kind.GROUP;
                    });
            collect(field.value().children(), kinds);
        }
    }
}
