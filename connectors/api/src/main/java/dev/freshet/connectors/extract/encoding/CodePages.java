package dev.freshet.connectors.extract.encoding;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Guesses a legacy code page. It reads the words that have bytes beyond ASCII in every code page, and takes the reading
 * that is least surprising in some language. That works on one name in a table, where detectors that count letter
 * pairs need a paragraph.
 */
final class CodePages {
    private static final int SAMPLE_BYTES = 2048;

    /** Each language's letters beyond ASCII, the most frequent first. */
    private static final List<String> WESTERN = List.of(
            "éèàêçôîùâûïëœü",
            "üäöß",
            "óíáéñúüºª",
            "ãçéáíóõêúàâôº",
            "èàùòéì",
            "óàéíèòçúï",
            "äåöé",
            "åøæé",
            "ðáíþéóæöúý",
            "äõüöšž",
            "éëïöüèäáóíàçñâêîôûúãõåøæßìòùÿ");

    private static final List<String> CENTRAL =
            List.of("łęąóżśćńź", "íáěéýřčžšůúňťďó", "áíéčýžšúľťôňóäďĺŕ", "éáóöőíüúű", "ăşţîâ", "čšžćđ");
    private static final List<String> CYRILLIC = List.of(
            "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
            "оаниівтерсклудмпязьбгчхцйжюшєїщфґ",
            "аеиотнрсвкдплмјузъгбчяцшжфхщйњљћђџюѓќ");
    private static final List<String> GREEK = List.of("αοιετνσρπκμηυλςάίόέγδωήχύθφώβξζψϊΐϋ");
    private static final List<String> HEBREW = List.of("יוהלתארמבנשעקדםחפכסןטצגזךףץ");
    private static final List<String> ARABIC = List.of("اليمونرتةبدعفهسكقحأجصطخإشضىزذغثءئظآؤپگچکژًَُِّ");
    private static final List<String> THAI =
            List.of("านรอ่กเง้มัยลวดีทสติะไบปหคแพืขจชใุู็์ำโถผึซศธณษญภฟฐฉๆฝฎฏฮ๊ฤฒฑฆ๋ฯฬ");

    private static final List<Reading> READINGS = List.of(
            new Reading("windows-1252", 0, LanguageModels.latin(WESTERN)),
            new Reading("windows-1250", 3, LanguageModels.latin(CENTRAL)),
            new Reading("ISO-8859-2", 5, LanguageModels.latin(CENTRAL)),
            new Reading("windows-1254", 4, LanguageModels.latin(List.of("ıüşçğöİâî"))),
            new Reading("windows-1257", 6, LanguageModels.latin(List.of("šėąųįžūčę", "āēīšūņļžķģč"))),
            new Reading(
                    "windows-1258", 7, LanguageModels.latin(List.of("\u0323\u0301\u0309ôêưđ\u0300àơâá\u0303óăíùúéè"))),
            new Reading("IBM850", 6, LanguageModels.latin(WESTERN)),
            new Reading("x-MacRoman", 6, LanguageModels.latin(WESTERN)),
            new Reading("windows-1251", 2, LanguageModels.alphabet(CYRILLIC)),
            new Reading("KOI8-U", 6, LanguageModels.alphabet(CYRILLIC)),
            new Reading("IBM866", 6, LanguageModels.alphabet(CYRILLIC)),
            new Reading("ISO-8859-5", 8, LanguageModels.alphabet(CYRILLIC)),
            new Reading("windows-1253", 5, LanguageModels.alphabet(GREEK)),
            new Reading("ISO-8859-7", 6, LanguageModels.alphabet(GREEK)),
            new Reading("windows-1255", 5, LanguageModels.alphabet(HEBREW)),
            new Reading("windows-1256", 5, LanguageModels.alphabet(ARABIC)),
            new Reading("x-windows-874", 6, LanguageModels.alphabet(THAI)),
            new Reading("GB18030", 2, LanguageModels.ideographs("GB2312", 0xB0A1, 0xD7F9, LanguageModels.FREQUENT_HAN)),
            new Reading(
                    "x-windows-950", 4, LanguageModels.ideographs("Big5", 0xA440, 0xC67E, LanguageModels.FREQUENT_HAN)),
            new Reading("windows-31j", 2, LanguageModels.japanese()),
            new Reading("EUC-JP", 6, LanguageModels.japanese()),
            new Reading(
                    "x-windows-949",
                    3,
                    LanguageModels.ideographs("EUC-KR", 0xB0A1, 0xC8FE, LanguageModels.FREQUENT_HANGUL)));

    /** @param rarity bits against it before any text is seen */
    private record Reading(String charset, int rarity, ToDoubleFunction<String> surprise) {}

    private CodePages() {}

    static Charset guess(byte[] bytes) {
        byte[] sample = wordsBeyondAscii(bytes);
        Charset best = Decoder.WESTERN;
        double least = Double.MAX_VALUE;
        for (Reading reading : READINGS) {
            if (Charset.isSupported(reading.charset())) {
                Charset charset = Charset.forName(reading.charset());
                double bits = reading.rarity() + reading.surprise().applyAsDouble(new String(sample, charset));
                if (bits < least) {
                    least = bits;
                    best = charset;
                }
            }
        }
        return best;
    }

    /** No byte below the digits is ever the second half of a character, so words can be cut there. */
    private static byte[] wordsBeyondAscii(byte[] bytes) {
        ByteArrayOutputStream sample = new ByteArrayOutputStream();
        int start = 0;
        boolean beyond = false;
        for (int i = 0; i <= bytes.length && sample.size() < SAMPLE_BYTES; i++) {
            if (i == bytes.length || (bytes[i] >= 0 && bytes[i] < '0')) {
                if (beyond) {
                    sample.write(bytes, start, Math.min(i - start, SAMPLE_BYTES));
                    sample.writeBytes(whatFollows(bytes, i).getBytes(US_ASCII));
                }
                start = i + 1;
                beyond = false;
            } else {
                beyond |= bytes[i] < 0;
            }
        }
        return sample.toByteArray();
    }

    /** Whether the next word is in the same script says much about a short one. */
    private static String whatFollows(byte[] bytes, int end) {
        if (end + 1 >= bytes.length || bytes[end] != ' ') {
            return "\n";
        }
        return bytes[end + 1] < 0 ? " " : Character.isLetter(bytes[end + 1]) ? " a\n" : "\n";
    }
}
