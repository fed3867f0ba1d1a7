package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.text.Look;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.poi.hwpf.HWPFDocument;
import org.apache.poi.hwpf.model.CHPX;
import org.apache.poi.hwpf.model.StyleDescription;
import org.apache.poi.hwpf.model.StyleSheet;
import org.apache.poi.hwpf.sprm.SprmIterator;
import org.apache.poi.hwpf.sprm.SprmOperation;
import org.apache.poi.hwpf.usermodel.CharacterRun;
import org.jspecify.annotations.Nullable;

/** The looks of Word 97's runs. POI applies a run's character style, but not the styles that it is based on. */
final class DocLooks {
    private static final int MAX_CHAIN = 20;
    /** In half points. */
    private static final int RAISED = 4;

    private static final int STYLE = 0x30;
    private static final int STRUCK = 0x37;
    private static final int HIDDEN = 0x3C;
    private static final int SCRIPT = 0x48;
    private static final int STRUCK_TWICE = 0x53;

    private final StyleSheet styles;
    private final NavigableMap<Integer, CHPX> runs = new TreeMap<>();

    DocLooks(HWPFDocument document) {
        styles = document.getStyleSheet();
        document.getCharacterTable().getTextRuns().forEach(run -> runs.put(run.getStart(), run));
    }

    Look of(CharacterRun run) {
        Map<Integer, Integer> inherited = inherited(run);
        // A switch is 0 or 1, or 128 or 129 for the same as the paragraph's or its opposite.
        boolean leftOut = Stream.of(STRUCK, HIDDEN, STRUCK_TWICE)
                .anyMatch(property -> (inherited.getOrDefault(property, 0) & 1) == 1);
        Look look = RichString.lookOf(
                leftOut
                        || run.isMarkedDeleted()
                        || run.isVanished()
                        || run.isStrikeThrough()
                        || run.isDoubleStrikeThrough(),
                inherited.getOrDefault(SCRIPT, (int) run.getSubSuperScriptIndex()),
                Objects.toString(run.getFontName(), ""));
        return run.getVerticalOffset() >= RAISED ? look.with(Look.Script.SUPER) : look;
    }

    /** The properties that neither the run nor its own style sets. */
    private Map<Integer, Integer> inherited(CharacterRun run) {
        Map.Entry<Integer, CHPX> stored = runs.floorEntry(run.getStartOffset());
        Map<Integer, Integer> own =
                stored == null ? Map.of() : propertiesOf(stored.getValue().getGrpprl());
        StyleDescription style = styleAt(own.getOrDefault(STYLE, -1));
        if (style == null) {
            return Map.of();
        }
        Map<Integer, Integer> inherited = new HashMap<>();
        StyleDescription base = styleAt(style.getBaseStyle());
        for (int i = 0; i < MAX_CHAIN && base != null; i++) {
            propertiesOf(base.getCHPX()).forEach(inherited::putIfAbsent);
            base = styleAt(base.getBaseStyle());
        }
        inherited.keySet().removeAll(own.keySet());
        inherited.keySet().removeAll(propertiesOf(style.getCHPX()).keySet());
        return inherited;
    }

    private @Nullable StyleDescription styleAt(int index) {
        return index >= 0 && index < styles.numStyles() ? styles.getStyleDescription(index) : null;
    }

    private static Map<Integer, Integer> propertiesOf(byte @Nullable [] stored) {
        Map<Integer, Integer> properties = new HashMap<>();
        for (SprmIterator all = new SprmIterator(stored == null ? new byte[0] : stored, 0); all.hasNext(); ) {
            SprmOperation property = all.next();
            if (property.getType() == SprmOperation.TYPE_CHP && property.getSizeCode() < 3) {
                properties.put(property.getOperation(), property.getOperand());
            }
        }
        return properties;
    }
}
