package dev.freshet.models.aws;

import dev.freshet.schemas.InvalidInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.profiles.Profile;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;

/**
 * The local places that AWS tools read: variables and profile files.
 *
 * @param section the part of the configuration that errors point to
 */
record AwsEnvironment(String section, AwsAccess access, Map<String, String> variables) {
    Optional<String> variable(String name) {
        return Optional.ofNullable(variables.get(name)).map(String::strip).filter(value -> !value.isEmpty());
    }

    /** The SDK's own search would end at the instance's metadata service. */
    Region region(@Nullable String configured) {
        String name = Optional.ofNullable(configured)
                .or(() -> variable("AWS_REGION"))
                .or(() -> variable("AWS_DEFAULT_REGION"))
                .or(() -> profile().flatMap(profile -> profile.property("region")))
                .orElseThrow(() -> invalid("region", "is required, since neither AWS_REGION nor a profile gives one"));
        // It becomes part of a host name.
        if (!name.matches("[a-z]+(-[a-z]+)+-\\d+")) {
            throw invalid("region", "is '%s'; it must be a region such as eu-west-1".formatted(name));
        }
        return Region.of(name);
    }

    /** The profile that is named, which must exist, or else the default one if there is one. */
    Optional<Profile> profile() {
        return Optional.ofNullable(access.profile())
                .or(() -> variable("AWS_PROFILE"))
                .map(this::profile)
                .or(() -> profiles().profile("default"));
    }

    Profile profile(String name) {
        return profiles()
                .profile(name)
                .orElseThrow(() -> invalid("profile", "needs the profile '%s', which no AWS file has".formatted(name)));
    }

    ProfileFile profiles() {
        ProfileFile.Aggregator files = ProfileFile.aggregator();
        read("AWS_SHARED_CREDENTIALS_FILE", "credentials", ProfileFile.Type.CREDENTIALS)
                .ifPresent(files::addFile);
        read("AWS_CONFIG_FILE", "config", ProfileFile.Type.CONFIGURATION).ifPresent(files::addFile);
        return files.build();
    }

    private Optional<ProfileFile> read(String variable, String usualName, ProfileFile.Type type) {
        String home = variable("HOME").orElse(System.getProperty("user.home"));
        Path file = variable(variable).map(Path::of).orElse(Path.of(home, ".aws", usualName));
        try {
            return Files.isRegularFile(file)
                    ? Optional.of(ProfileFile.builder().content(file).type(type).build())
                    : Optional.empty();
        } catch (RuntimeException e) {
            throw invalid("profile", "cannot be read from " + file);
        }
    }

    InvalidInputException invalid(String key, String problem) {
        return new InvalidInputException("'%s.%s' %s".formatted(section, key, problem));
    }

    @Override
    public String toString() {
        return "AwsEnvironment[" + section + "]";
    }
}
