package dev.freshet.connectors.web;

import static dev.freshet.connectors.LoopbackServer.reply;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts;
import org.junit.jupiter.api.Test;

/** What a crawl takes. */
class WebSourceTest extends TestSite {
    @Test
    void shouldStayWithinItsPrefixesAlsoAcrossRedirects() {
        String away = elsewhere.url("/docs/x").toString();
        page("/docs/", "home", "a#top", "./%61", "old", "out", "off", "/docs-private/x", "%2e%2e/up", away, "logo.png");
        page("/docs/a", "first", "/docs/");
        page("/docs/new", "moved");
        routes.put("/docs/old", status(301, "Location", "new"));
        routes.put("/docs/out", status(302, "Location", "/admin"));
        routes.put("/docs/off", status(302, "Location", away));
        start();

        assertThat(pages()).isEqualTo(Map.of("/docs/", "home", "/docs/a", "first", "/docs/new", "moved"));
        assertThat(requested())
                .containsExactlyInAnyOrder(
                        "/robots.txt", "/docs/", "/docs/a", "/docs/old", "/docs/new", "/docs/out", "/docs/off");
        assertThat(elsewhere.requests()).isEmpty();
        assertThat(rig.get(url("/docs/a")).document().getInfo().getUrl()).isEqualTo(url("/docs/a"));
    }

    @Test
    void shouldHonourRobotsRulesTagsAndHeaders() {
        robots("User-agent: *\nDisallow: /\n\nUser-agent: Freshet\nDisallow: /docs/private\n");
        page("/docs/", "home", "private", "detour", "hub", "end", "plain.txt", "ours.txt");
        routes.put("/docs/detour", status(302, "Location", "private/2"));
        file("/docs/hub", "text/html", bytes("<meta name=robots content=NOINDEX>hub <a href=leaf>x</a>"));
        file("/docs/end", "text/html", bytes("<meta name=robots content=nofollow>end <a href=never>x</a>"));
        page("/docs/leaf", "leaf");
        file("/docs/plain.txt", "text/plain", bytes("no"), "X-Robots-Tag", "noarchive, noindex");
        file("/docs/ours.txt", "text/plain", bytes("yes"), "X-Robots-Tag", "otherbot: noindex");
        start();

        assertThat(pages()).containsOnlyKeys("/docs/", "/docs/end", "/docs/leaf", "/docs/ours.txt");
        assertThat(requested()).doesNotContain("/docs/private", "/docs/private/2", "/docs/never");
        assertThat(rig.skipped())
                .containsEntry(url("/docs/private"), "robots.txt disallows it")
                .containsEntry(url("/docs/hub"), "It is marked noindex");
    }

    @Test
    void shouldFollowAnUnchangedPagesLinksAfterARestart() {
        page("/docs/", "home", "a", "later");
        page("/docs/a", "first");
        start().stop();
        downloads.clear();

        page("/docs/later", "new");
        start();

        assertThat(pages()).containsEntry("/docs/later", "new").hasSize(3);
        assertThat(downloads).containsExactly("/docs/later");
        assertThat(rig.writes()).doesNotHaveDuplicates();
    }

    @Test
    void shouldAskByDateWhenThereIsNoEtag() {
        String date = "Sun, 06 Nov 1994 08:49:37 GMT";
        routes.put("/docs/", exchange -> {
            boolean same = date.equals(exchange.getRequestHeaders().getFirst("If-Modified-Since"));
            reply(exchange, same ? 304 : 200, bytes(same ? "" : "<html>home"), "Last-Modified", date);
        });
        start().sync(false);

        assertThat(server.requests().get(requested().lastIndexOf("/docs/")).getRequestHeaders())
                .containsKey("If-Modified-Since");
        assertThat(rig.get(url("/docs/")).document().getInfo().getUpdatedAt())
                .isEqualTo(Instant.parse("1994-11-06T08:49:37Z"));
    }

    @Test
    void shouldApplyNewReadersToAnUnchangedPage() {
        page("/docs/", "home");
        start();

        settings.put("readers", List.of("group:hr"));

        assertThat(start().get(url("/docs/")).readers().toRecord().toString()).contains("group:hr");
        assertThat(pages()).containsEntry("/docs/", "home");
    }

    @Test
    void shouldExtractLinkedDocumentsAndListOneThatIsTooLarge() throws IOException {
        page("/docs/", "home", "get?id=1", "big.txt");
        file("/docs/get?id=1", "application/pdf", pdf("Refunds take five days"));
        file("/docs/big.txt", "text/plain", bytes("word ".repeat(300_000)));
        settings.put("max-megabytes", 1);
        start();

        assertThat(pages().get("/docs/get?id=1")).contains("Refunds take five days");
        assertThat(rig.failures().get(url("/docs/big.txt"))).contains("larger than the limit");
    }

    @Test
    void shouldReadNestedAndCompressedSitemapsWithinItsPrefixes() throws IOException {
        String away = elsewhere.url("/docs/map.xml").toString();
        byte[] index = xml("sitemapindex", "sitemap", url("/a.xml.gz"), url("/lost.xml"), url("/docs/map.xml"), away);
        file("/docs/map.xml", "application/xml", index);
        ByteArrayOutputStream zipped = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write(xml("urlset", "url", url("/docs/a"), url("/blog/b"), away));
        }
        file("/a.xml.gz", "application/gzip", zipped.toByteArray());
        page("/docs/a", "listed", "unlisted");
        settings.remove("start-urls");
        settings.put("sitemap", url("/docs/map.xml"));
        start();

        assertThat(pages()).containsOnlyKeys("/docs/a");
        assertThat(requested()).doesNotContain("/blog/b", "/docs/unlisted");
        assertThat(elsewhere.requests()).isEmpty();
        assertThat(rig.failures()).containsOnlyKeys("(sitemap) " + url("/lost.xml"), "(sitemap) " + away);

        page("/docs/map.xml", "Please sign in");
        assertThat(rig.sync(true).status().getLastError()).contains("is not a sitemap");
        assertThat(pages()).containsOnlyKeys("/docs/a");
    }

    @Test
    void shouldLeaveTheDelayThatRobotsAsksFor() {
        robots("User-agent: *\nCrawl-delay: 0.2\n");
        page("/docs/", "home", "a", "b");
        Instant before = Instant.now();

        start();

        assertThat(Instant.now()).isAfter(before.plusMillis(400));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] xml(String root, String entry, String... urls) {
        return bytes(Stream.of(urls)
                .map(url -> "<%s><loc>%s</loc></%s>".formatted(entry, url, entry))
                .collect(Collectors.joining("", "<?xml version=\"1.0\"?><" + root + ">", "</" + root + ">")));
    }

    private static byte[] pdf(String text) throws IOException {
        try (PDDocument document = new PDDocument()) {
            document.addPage(new PDPage());
            try (PDPageContentStream page = new PDPageContentStream(document, document.getPage(0))) {
                page.beginText();
                page.setFont(new PDType1Font(Standard14Fonts.FontName.HELVETICA), 12);
                page.newLineAtOffset(100, 500);
                page.showText(text);
                page.endText();
            }
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            document.save(bytes);
            return bytes.toByteArray();
        }
    }
}
