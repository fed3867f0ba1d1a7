package dev.freshet.extraction.office;

import dev.freshet.connectors.extract.text.Look;
import dev.freshet.extraction.archive.Xml;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Works out the properties that Word's paragraphs and runs have by themselves or through their styles. */
final class DocxStyles {
    private static final int MAX_CHAIN = 20;
    /** In half points. Less only lines a sign up with its neighbours. */
    private static final int RAISED = 4;

    private final Map<String, Xml> styles;
    private final Xml defaults;
    private final String usualStyle;
    private final Map<List<String>, Look> looks = new HashMap<>();

    DocxStyles(Xml sheet) {
        styles = sheet.allBy("style", "styleId");
        defaults = sheet.at("docDefaults", "rPrDefault", "rPr");
        usualStyle = sheet.all("style").stream()
                .filter(style ->
                        style.flag("default") && style.attribute("type").equals("paragraph"))
                .map(style -> style.attribute("styleId"))
                .findFirst()
                .orElse("");
    }

    String idOf(Xml paragraph) {
        return paragraph.at("pPr", "pStyle").attributes().getOrDefault("val", usualStyle);
    }

    String nameOf(Xml paragraph) {
        String id = idOf(paragraph);
        return styles.getOrDefault(id, Xml.NONE).at("name").attributes().getOrDefault("val", id);
    }

    /** The ids of the paragraph's style and of those that it is based on. */
    List<String> chainOf(Xml paragraph) {
        return Stream.iterate(idOf(paragraph), styles::containsKey, this::parentOf)
                .limit(MAX_CHAIN)
                .toList();
    }

    /** The paragraph's own, or the one that its style has or inherits. */
    Xml property(Xml paragraph, String... path) {
        Xml own = paragraph.at("pPr").at(path);
        return own.exists() ? own : inherited(idOf(paragraph), "pPr", path);
    }

    /** @param properties a run's {@code rPr} */
    Look lookOf(Xml properties, String paragraphStyle) {
        String runStyle = properties.at("rStyle").attribute("val");
        List<String> key = List.of(paragraphStyle, runStyle);
        if (!looks.containsKey(key)) {
            looks.put(key, resolve(Xml.NONE, runStyle, paragraphStyle));
        }
        boolean plain = properties.children().stream().noneMatch(property -> switch (property.name()) {
            case "vanish", "strike", "dstrike", "vertAlign", "position", "rFonts" -> true;
            default -> false;
        });
        return plain ? looks.getOrDefault(key, Look.PLAIN) : resolve(properties, runStyle, paragraphStyle);
    }

    boolean hides(Xml properties, String paragraphStyle) {
        return toggle("vanish", properties, properties.at("rStyle").attribute("val"), paragraphStyle);
    }

    private Look resolve(Xml own, String runStyle, String paragraphStyle) {
        Function<String, Xml> nearest = name -> {
            Xml found = own.at(name);
            found = found.exists() ? found : inherited(runStyle, "rPr", name);
            found = found.exists() ? found : inherited(paragraphStyle, "rPr", name);
            return found.exists() ? found : defaults.at(name);
        };
        Look.Script script = switch (nearest.apply("vertAlign").attribute("val")) {
            case "superscript" -> Look.Script.SUPER;
            case "subscript" -> Look.Script.SUB;
            default -> nearest.apply("position").number("val", 0) >= RAISED ? Look.Script.SUPER : Look.Script.BASELINE;
        };
        Xml fonts = nearest.apply("rFonts");
        return new Look(
                toggle("vanish", own, runStyle, paragraphStyle)
                        || toggle("strike", own, runStyle, paragraphStyle)
                        || nearest.apply("dstrike").isOn(),
                script,
                fonts.attributes().getOrDefault("ascii", fonts.attribute("hAnsi")));
    }

    /** The run's own setting decides. Without one, a character style that turns it on reverses the paragraph's. */
    private boolean toggle(String name, Xml own, String runStyle, String paragraphStyle) {
        if (own.at(name).exists()) {
            return own.at(name).isOn();
        }
        Xml ofRun = inherited(runStyle, "rPr", name);
        Xml ofParagraph = inherited(paragraphStyle, "rPr", name);
        return (ofRun.exists() || ofParagraph.exists())
                ? (ofRun.isOn() ^ ofParagraph.isOn())
                : defaults.at(name).isOn();
    }

    private Xml inherited(String id, String group, String... path) {
        String current = id;
        for (int i = 0; i < MAX_CHAIN && styles.containsKey(current); i++) {
            Xml found = styles.getOrDefault(current, Xml.NONE).at(group).at(path);
            if (found.exists()) {
                return found;
            }
            current = parentOf(current);
        }
        return Xml.NONE;
    }

    private String parentOf(String id) {
        return styles.getOrDefault(id, Xml.NONE).at("basedOn").attribute("val");
    }
}
