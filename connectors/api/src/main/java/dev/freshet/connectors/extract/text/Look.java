package dev.freshet.connectors.extract.text;

/**
 * The formatting of a run that changes what it says.
 *
 * @param leftOut whether it is hidden, deleted or struck out
 * @param font its name, or an empty string
 */
public record Look(boolean leftOut, Script script, String font) {
    public static final Look PLAIN = new Look(false, Script.BASELINE, "");

    public enum Script {
        BASELINE,
        SUPER,
        SUB;

        /** @param rise above the baseline, in any unit */
        public static Script ofRise(double rise) {
            return rise > 0 ? SUPER : rise < 0 ? SUB : BASELINE;
        }
    }

    public Look with(Script other) {
        return new Look(leftOut, other, font);
    }

    public Look inFont(String other) {
        return new Look(leftOut, script, other);
    }
}
