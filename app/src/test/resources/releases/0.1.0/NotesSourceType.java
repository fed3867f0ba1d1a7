package com.example;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.*;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.connectors.http.*;
import dev.freshet.connectors.remote.*;
import dev.freshet.schemas.Readers;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.*;
import tools.jackson.databind.JsonNode;

/** Reads the tests' NotesService, with as much of the API as a real plug-in would use. */
public final class NotesSourceType implements SourceType {
    @Override
    public String name() {
        return "notes";
    }

    @Override
    public Duration defaultPollInterval() {
        return Duration.ofHours(1);
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        URI url = settings.url("url").orElseThrow(() -> settings.missing("url"));
        Secret token = settings.secret("token").orElseThrow(() -> settings.missing("token"));
        Optional<Webhook> webhook = SignedWebhook.configured(
                settings, "X-Signature", event -> Webhook.News.of(List.of(text(event, "/id"))));
        return new Configured(url.toString(), () -> new Notes(context, url, token), webhook);
    }

    private static final class Notes extends MirroringSource {
        private final RestApi api;

        Notes(SourceContext context, URI url, Secret token) {
            super(context);
            api = new RestApi(RestApi.baseOf(url), Credentials.bearer(token), Throttling.STANDARD);
        }

        @Override
        protected String authenticate() throws IOException {
            return text(api.json(api.get("/me")), "/name");
        }

        @Override
        protected Map<String, String> traverse(Scan scan, JsonNode checkpoint, Sink<Item> items) throws IOException {
            Map<String, String> position = new HashMap<>();
            Paging.follow(cursor -> {
                JsonNode page = api.json(api.get("/notes").query("after", cursor).header("X-Seen", text(checkpoint, "/seen")));
                for (JsonNode note : Json.array(page, "/notes")) {
                    items.accept(itemOf(note));
                }
                position.put("seen", text(page, "/clock"));
                return text(page, "/next");
            });
            return position;
        }

        @Override
        protected Optional<Item> read(String id) throws IOException {
            return api.find(api.get("/notes/" + Request.encode(id))).map(this::itemOf);
        }

        private Item itemOf(JsonNode note) {
            String id = text(note, "/id");
            Readers readers = context.fixedReaders().orElseGet(() -> readersOf(text(note, "/reader")));
            return new Item(id, readers, text(note, "/revision"), () -> load(id));
        }

        private Readers readersOf(String reader) {
            if (reader.isEmpty()) {
                return Readers.everyone();
            }
            return Readers.anyOf(List.of(reader.contains("@") ? Readers.user(reader) : access.group("team/" + reader)));
        }

        private Content load(String id) throws IOException {
            Response response = api.send(api.get("/texts/" + Request.encode(id)));
            String body = text(response.successful().json(), "/text");
            return new Content(new Markdown().heading(1, "Note").paragraph(body).toString())
                    .title(id)
                    .type("note")
                    .metadata("shelf", "top");
        }

        @Override
        protected Members members() {
            return new Members() {
                @Override
                protected Set<String> read(String kind, String id) throws IOException {
                    return Set.copyOf(Json.texts(api.json(api.get("/teams/" + id)), "/email"));
                }
            };
        }

        @Override
        protected void checkRights(List<Check> checks) throws IOException {
            checks.add(members().check("Teams", "team/crew", "Let the token read teams"));
        }
    }
}
