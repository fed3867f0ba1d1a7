package dev.freshet.connectors.drive;

import static dev.freshet.connectors.remote.Json.text;

import dev.freshet.connectors.Check;
import dev.freshet.connectors.SourceContext;
import dev.freshet.connectors.feed.Feed;
import dev.freshet.connectors.feed.FeedSource;
import dev.freshet.connectors.http.Request;
import dev.freshet.connectors.http.Response;
import dev.freshet.connectors.remote.Members;
import dev.freshet.connectors.remote.RestApi;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/** Follows one account's My Drive and its shared drives. An item's id is the file's, which survives any move. */
final class DriveSource extends FeedSource {
    private final GoogleApi google;
    private final DriveSettings settings;
    private final Map<String, PermissionReader> listings = new ConcurrentHashMap<>();
    private volatile Set<String> memberOf = Set.of();

    DriveSource(GoogleApi google, DriveSettings settings, SourceContext context) {
        super(context, new Channels(google), settings.callback());
        this.google = google;
        this.settings = settings;
    }

    @Override
    public String authenticate() throws IOException {
        return text(
                google.drive.json(google.drive.get("/about").query("fields", "user(emailAddress)")),
                "/user/emailAddress");
    }

    @Override
    protected Places places(boolean afresh) throws IOException {
        List<Feed> feeds = new ArrayList<>();
        if (settings.myDrive()) {
            feeds.add(drive(Drive.MINE, "My Drive"));
        }
        Map<String, String> missing = new TreeMap<>();
        for (String id : settings.sharedDrives().orElse(List.of())) {
            missing.put("places/" + id, "The shared drive " + id + " does not exist, or the account is not a member");
        }
        Supplier<Request> request = () ->
                google.drive.get("/drives").query("pageSize", 100).query("fields", "nextPageToken,drives(id,name)");
        List<JsonNode> drives = GoogleApi.all(google.drive, request, "drives");
        memberOf = drives.stream().map(drive -> text(drive, "/id")).collect(Collectors.toSet());
        for (JsonNode drive : drives) {
            String id = text(drive, "/id");
            if (settings.wants(id)) {
                feeds.add(drive(id, "Shared drive " + text(drive, "/name")));
                missing.remove("places/" + id);
            }
        }
        return new Places(feeds, missing, true);
    }

    @Override
    protected Optional<DriveFile> find(String id) throws IOException {
        if (!DriveSettings.ID.matcher(id).matches()) {
            return Optional.empty();
        }
        PermissionReader reading = newReading();
        Optional<DriveFile> file = reading.find(id);
        String drive = file.map(DriveFile::drive).orElse("");
        return settings.wants(drive.isEmpty() || reading.isMemberOf(drive) ? drive : "") ? file : Optional.empty();
    }

    private Drive drive(String id, String name) {
        return new Drive(
                id,
                name,
                google,
                listings.computeIfAbsent(id, unused -> newReading()),
                other -> memberOf.contains(other));
    }

    private PermissionReader newReading() {
        return new PermissionReader(google, context);
    }

    @Override
    public Members members(Refresh refresh) {
        return new GoogleGroups(google);
    }

    @Override
    protected String rightsForReaders() {
        return "Let the account see who has access, delegate the scope admin.directory.group.readonly, and name an administrator in 'admin'";
    }

    @Override
    protected void checkRights(List<Check> checks) throws IOException {
        super.checkRights(checks);
        // An enabled API looks for the document, and a disabled one refuses before that.
        Response response = google.docs.send(google.docs.get("/documents/none"));
        checks.add(
                response.status() == 403
                        ? Check.failed(
                                "Docs API", "Enable it in the service account's project. " + RestApi.describe(response))
                        : Check.passed("Docs API", "It is enabled"));
    }
}
