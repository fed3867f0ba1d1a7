package dev.freshet.extraction.archive;

import dev.freshet.connectors.UnreadableException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Streams XML, so that a sheet needs the memory of one row. It reads no DTD, so using an entity is an error. */
final class XmlScanner {
    private static final int MAX_DEPTH = 500;

    private XmlScanner() {}

    /**
     * Visits elements in order.
     *
     * @param whole the names of those that come with all that is in them. The others come with only their attributes.
     */
    static void scan(InputStream in, Predicate<String> whole, Archive.Visitor visitor) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        // Newer JDKs count each &amp; against these, and a large sheet has many.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", "0");
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", "0");
        boolean hasDtd = false;
        try {
            XMLStreamReader reader = factory.createXMLStreamReader(in);
            while (reader.hasNext()) {
                int event = reader.next();
                hasDtd |= event == XMLStreamConstants.DTD;
                if (event == XMLStreamConstants.START_ELEMENT) {
                    visitor.accept(whole.test(reader.getLocalName()) ? tree(reader, 0) : element(reader));
                }
            }
        } catch (XMLStreamException e) {
            throw hasDtd
                    ? UnreadableException.unusable("The file declares XML entities, which are refused")
                    : UnreadableException.damaged("The file is damaged: one of its parts is not well-formed XML");
        }
    }

    private static Xml tree(XMLStreamReader reader, int depth) throws XMLStreamException, UnreadableException {
        if (depth > MAX_DEPTH) {
            throw UnreadableException.unusable("The file is nested too deeply");
        }
        Xml element = element(reader);
        for (int event = reader.next(); event != XMLStreamConstants.END_ELEMENT; event = reader.next()) {
            if (event == XMLStreamConstants.START_ELEMENT) {
                element.children().add(tree(reader, depth + 1));
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                element.children().add(new Xml("", Map.of(), List.of(), reader.getText()));
            }
        }
        return element;
    }

    private static Xml element(XMLStreamReader reader) {
        Map<String, String> attributes = reader.getAttributeCount() == 0 ? Map.of() : new HashMap<>(4);
        for (int i = 0; i < reader.getAttributeCount(); i++) {
            String namespace = reader.getAttributeNamespace(i);
            String prefix = namespace != null && namespace.endsWith("/relationships") ? "r:" : "";
            attributes.put(prefix.concat(reader.getAttributeLocalName(i)), reader.getAttributeValue(i));
        }
        return new Xml(reader.getLocalName(), attributes, new ArrayList<>(), "");
    }
}
