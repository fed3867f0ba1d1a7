package dev.freshet.connectors.extract.encoding;

import java.nio.charset.Charset;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Rough measures, in bits, of how unlikely a text is in a language. Only their order matters. */
final class LanguageModels {
    static final String FREQUENT_HAN = "的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子得于於"
            + "下自之年过過发發后後作里用道行所然家种事成方多经經法学學如都同现現当當没沒动動面起定天分还進进好小部其些主理本前开開"
            + "日月名文件数數据公司工业業务務员員号號期间間无無使新表示目标標设設市北京海东東王李张張金合全入力内手高長社円田山";
    static final String FREQUENT_HANGUL =
            "이다는의에을를하가고지로한서기사은도리자정대시수어인일니있적해들제전부상습으보아스용구업주성" + "합없파나화원장여소동개경조문비국회계입요김박최관명내치트않할과";

    private static final String PUNCTUATION = "\u00a0’“”‘„–—…•€£©®°±«»§™·×¿¡µ²³½¼¥№،؛؟";
    private static final String WITHIN_WORDS = "\u00a0’–—…·´";

    private static final double ASCII = 5;
    private static final double USUAL_MARK = 6;
    private static final double MISPLACED = 8;
    private static final double FOREIGN = 14;
    private static final double IMPOSSIBLE = 30;

    private LanguageModels() {}

    /** Accented letters stand among ASCII ones. */
    static ToDoubleFunction<String> latin(List<String> languages) {
        return text -> inBestOf(languages, text, true);
    }

    /** Words are wholly beyond ASCII. */
    static ToDoubleFunction<String> alphabet(List<String> languages) {
        return text -> inBestOf(languages, text, false);
    }

    /** National standards put the characters of daily use first: those from one code to another. */
    static ToDoubleFunction<String> ideographs(String standard, int from, int to, String frequent) {
        return text -> {
            Charset charset = Charset.forName(standard);
            double bits = 0;
            for (int i = 0; i < text.length(); i++) {
                char c = text.charAt(i);
                if (c < 0x80) {
                    // Korean has spaces between its words. Chinese and Japanese do not.
                    bits += ASCII + (c == ' ' && Character.isIdeographic(at(text, i - 1)) ? 4 : 0);
                    continue;
                }
                byte[] bytes = String.valueOf(c).getBytes(charset);
                int code = bytes.length == 2 ? (bytes[0] & 0xFF) << 8 | (bytes[1] & 0xFF) : 0;
                if (c == 0xFFFD || Character.getType(c) == Character.PRIVATE_USE) {
                    bits += IMPOSSIBLE;
                } else if (frequent.indexOf(c) >= 0 || "、。，：；！？（）「」“”・\u3000".indexOf(c) >= 0) {
                    bits += 7;
                } else if (isCyrillic(c) && isCyrillic(at(text, i - 1))) {
                    // These code pages have that alphabet too.
                    bits += 7;
                } else {
                    bits += code >= from && code <= to ? 12 : 20;
                }
                bits += isAsciiLetter(at(text, i - 1)) || isAsciiLetter(at(text, i + 1)) ? 4 : 0;
            }
            return bits;
        };
    }

    static ToDoubleFunction<String> japanese() {
        StringBuilder frequent = new StringBuilder(FREQUENT_HAN).append('ー');
        IntStream.concat(IntStream.rangeClosed('ぁ', 'ん'), IntStream.rangeClosed('ァ', 'ン'))
                .forEach(frequent::appendCodePoint);
        return ideographs("Shift_JIS", 0x889F, 0x9872, frequent.toString());
    }

    private static double inBestOf(List<String> languages, String text, boolean latin) {
        double least = Double.MAX_VALUE;
        for (String letters : languages) {
            double bits = 0;
            for (int i = 0; i < text.length(); i++) {
                boolean beforeAsciiWord = at(text, i + 1) == ' ' && isAsciiLetter(at(text, i + 2));
                bits += of(at(text, i - 1), text.charAt(i), at(text, i + 1), letters, latin);
                bits += beforeAsciiWord && text.charAt(i) >= 0x80 && !latin ? 5 : 0;
            }
            least = Math.min(least, bits);
        }
        return least;
    }

    private static double of(char before, char c, char after, String letters, boolean latin) {
        if (c < 0x80) {
            return ASCII;
        }
        if (c == 0xFFFD || Character.isISOControl(c)) {
            return IMPOSSIBLE;
        }
        int rank = Math.max(letters.indexOf(c), letters.indexOf(Character.toLowerCase(c)));
        if (rank < 0 && (!Character.isLetter(c) || c == 'µ')) {
            boolean splitsWord = Character.isLetter(before) && Character.isLetter(after) && WITHIN_WORDS.indexOf(c) < 0;
            boolean startsWord = c == '’' && !Character.isLetter(before) && Character.isLetter(after);
            return (PUNCTUATION.indexOf(c) >= 0 ? USUAL_MARK : FOREIGN) + (splitsWord || startsWord ? MISPLACED : 0);
        }
        double bits = rank < 0 ? FOREIGN : log2((rank + 2) * Math.log(letters.length() + 2.0) * 0.8);
        if (Character.isUpperCase(c)) {
            bits += Character.isLowerCase(before) ? MISPLACED : Character.isUpperCase(before) ? 1.5 : 2.5;
        } else if (Character.isUpperCase(after) && Character.isLowerCase(c)) {
            bits += MISPLACED / 2;
        }
        if (Character.isLetter(before) && "ςםןךףץة".indexOf(before) >= 0) {
            bits += MISPLACED;
        }
        boolean besideAscii = isAsciiLetter(before) || isAsciiLetter(after);
        if (latin) {
            return bits + (besideAscii ? 0 : 4) + (before >= 0x80 && Character.isLetter(before) ? 1 : 0);
        }
        return bits + (besideAscii ? MISPLACED : 0);
    }

    private static char at(String text, int index) {
        return index < 0 || index >= text.length() ? ' ' : text.charAt(index);
    }

    private static boolean isCyrillic(char c) {
        return c >= 0x400 && c < 0x460;
    }

    private static boolean isAsciiLetter(char c) {
        return c < 0x80 && Character.isLetter(c);
    }

    private static double log2(double value) {
        return Math.log(value) / Math.log(2);
    }
}
