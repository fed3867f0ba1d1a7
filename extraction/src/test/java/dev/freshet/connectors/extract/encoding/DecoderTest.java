package dev.freshet.connectors.extract.encoding;

import static dev.freshet.extraction.Samples.read;
import static dev.freshet.extraction.Samples.refusal;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.freshet.connectors.UnreadableException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecoderTest {
    private static String decode(byte[] bytes) throws UnreadableException {
        return Decoder.decode(bytes, null, null).text();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void shouldReadUnicodeWithAndWithoutAMark(String charset) throws IOException {
        for (String text : List.of("Plain words\n", "Отпуск и больничный\n", "休暇の申請は前日まで\n", "Café 🎉\n")) {
            assertThat(decode(text.getBytes(charset))).isEqualTo(text);
            assertThat(decode(("\ufeff" + text).getBytes(charset))).isEqualTo(text);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            windows-1252  | José Müller paid 5 € for a “café”
            windows-1252  | Il file è vuoto e non è valido
            windows-1250  | Zażółć gęślą jaźń, proszę
            windows-1250  | Žádost o dovolenou předejte včas
            windows-1254  | Yıllık izin başvurusu değişti
            windows-1251  | Иван Петров
            KOI8-R        | Заявление на отпуск
            IBM866        | Заявление на отпуск
            windows-1253  | Αίτηση για άδεια
            windows-1255  | בקשה לחופשה שנתית
            windows-1256  | طلب إجازة سنوية
            x-windows-874 | การลาพักร้อนประจำปี
            GBK           | 年假申请流程
            Big5          | 年假申請的流程說明
            Shift_JIS     | 休暇の申請について
            EUC-JP        | 休暇の申請について
            ISO-2022-JP   | 休暇の申請について
            EUC-KR        | 휴가 신청 방법
            """)
    void shouldRecogniseACodePageFromOneCell(String charset, String words) throws IOException {
        String text = "id,name\n1," + words + "\n2,Ann\n";

        assertThat(decode(text.getBytes(charset))).isEqualTo(text);
    }

    @Test
    void shouldSayWhenItGuessedAndPreferTheSetting() throws IOException {
        byte[] bytes = "Café".getBytes(Decoder.WESTERN);

        assertThat(read("a.txt", bytes).remarks()).singleElement().asString().contains("windows-1252");
        assertThat(Decoder.decode(bytes, null, Charset.forName("windows-1251"))).isEqualTo(new Decoded("Cafй", null));
    }

    @Test
    void shouldBelieveADeclarationUnlessTheFileWasSavedAgainAsUtf8() throws IOException {
        String page = "<meta charset=\"koi8-r\">Я";

        assertThat(decode(page.getBytes("KOI8-R"))).isEqualTo(page);
        assertThat(decode(page.getBytes(UTF_8))).isEqualTo(page);
    }

    @Test
    void shouldKeepUtf8AroundAStrayByte() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write("Köln, ".getBytes(UTF_8));
        bytes.write("José.".getBytes(Decoder.WESTERN));

        assertThat(decode(bytes.toByteArray())).isEqualTo("Köln, José.");
    }

    @Test
    void shouldGiveTheSameTextWhateverSystemSavedIt() throws IOException {
        assertThat(decode("a\r\nb\rcafe\u0301\0\n\u001b[31mred\u001b[0m\u001a".getBytes(UTF_8)))
                .isEqualTo("a\nb\ncafé\nred");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16"})
    void shouldTakeAFileThatEndsWithinACharacterForHalfWritten(String charset) throws IOException {
        byte[] whole = "Заявление на отпуск".getBytes(charset);

        assertThat(refusal("a.txt", Arrays.copyOf(whole, whole.length - 1)).keepsLastVersion())
                .isTrue();
    }
}
