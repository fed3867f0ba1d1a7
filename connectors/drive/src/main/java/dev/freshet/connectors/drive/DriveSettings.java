package dev.freshet.connectors.drive;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.feed.Callback;
import dev.freshet.connectors.remote.RestApi;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * @param user whom the service account acts as, by domain-wide delegation
 * @param admin the same, for reading groups
 * @param sharedDrives their ids. Absent means all of which the account is a member.
 * @param api stands in for all of Google's API hosts
 */
record DriveSettings(
        Path keyFile,
        Optional<String> user,
        Optional<String> admin,
        boolean myDrive,
        Optional<List<String>> sharedDrives,
        Optional<String> api,
        Optional<Callback> callback) {
    /** Of a file or a drive. */
    static final Pattern ID = Pattern.compile("[\\w-]{1,200}");

    static DriveSettings read(Section settings) {
        Path keyFile = settings.path("key-file").orElseThrow(() -> settings.missing("key-file"));
        Optional<String> user = address(settings, "user");
        boolean myDrive = settings.flag("my-drive").orElse(true);
        Optional<List<String>> drives = settings.list("shared-drives");
        if (drives.isEmpty() && settings.keys().contains("shared-drives")) {
            throw settings.invalid(
                    "shared-drives", "is empty; list some ids, write [] for none, or leave it out for all");
        }
        if (!drives.orElse(List.of()).stream().allMatch(ID.asMatchPredicate())) {
            throw settings.invalid("shared-drives", "must list ids, as at the end of a shared drive's address");
        }
        if (!myDrive && drives.filter(List::isEmpty).isPresent()) {
            throw settings.invalid("shared-drives", "is [] and 'my-drive' is false, which leaves nothing to read");
        }
        return new DriveSettings(
                keyFile,
                user,
                address(settings, "admin").or(() -> user),
                myDrive,
                drives,
                settings.url("api-url").map(RestApi::baseOf),
                Callback.read(settings));
    }

    private static Optional<String> address(Section settings, String key) {
        Optional<String> address = settings.text(key);
        if (address.isPresent() && !address.get().contains("@")) {
            throw settings.invalid(key, "must be an e-mail address");
        }
        return address;
    }

    /** @param drive a shared drive's id, or an empty string for My Drive */
    boolean wants(String drive) {
        return drive.isEmpty()
                ? myDrive
                : sharedDrives.map(ids -> ids.contains(drive)).orElse(true);
    }

    String location() {
        return "Google Drive of " + user.orElse("the service account");
    }
}
