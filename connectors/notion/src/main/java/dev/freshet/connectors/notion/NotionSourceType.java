package dev.freshet.connectors.notion;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.backbone.config.Secret;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Check;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.SourceType;
import dev.freshet.connectors.Webhook;
import dev.freshet.connectors.remote.FixedReadersSource;
import dev.freshet.connectors.remote.RestApi;
import dev.freshet.connectors.remote.SignedWebhook;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;

/** The {@code notion} source. */
public final class NotionSourceType implements SourceType {
    private static final URI API = URI.create("https://api.notion.com");

    @Override
    public String name() {
        return "notion";
    }

    /** Notion allows few requests, and a listing takes one for each data source. */
    @Override
    public Duration defaultListInterval() {
        return Duration.ofMinutes(15);
    }

    @Override
    public Configured configure(Section settings, SourceContext context) {
        Secret token = settings.secret("token").orElseThrow(() -> settings.missing("token"));
        FixedReadersSource.requireReaders(settings, context, "Notion");
        String base = RestApi.baseOf(settings.url("api-url").orElse(API));
        Duration reread =
                settings.duration("reread-interval", Duration.ofSeconds(1)).orElse(Duration.ofDays(7));
        Optional<Webhook> signed = SignedWebhook.configured(settings, "X-Notion-Signature", NotionSourceType::newsOf);
        Verification verification = new Verification(context);
        Supplier<Check> webhookCheck = signed.isPresent()
                ? () -> Check.passed("Webhook", "Events that are signed with 'webhook-secret' are taken")
                : verification::check;
        return new Configured(
                base,
                () -> new NotionSource(new NotionApi(base, token), reread, webhookCheck, context),
                Optional.of(signed.orElse(verification)));
    }

    /** It never asks for a full sync, which would read every page again. */
    private static Webhook.News newsOf(JsonNode event) {
        String id = text(event, "/entity/type").replace('_', '-') + "/" + text(event, "/entity/id");
        return Ref.parse(id)
                .map(ref -> Webhook.News.of(List.of(ref.toString())))
                .orElse(Webhook.News.NONE);
    }
}
