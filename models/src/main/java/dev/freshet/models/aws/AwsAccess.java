package dev.freshet.models.aws;

import org.jspecify.annotations.Nullable;

/**
 * What the configuration says about AWS credentials. Using this record loads nothing of the SDK.
 *
 * @param instanceCredentials whether the metadata service of the instance or container may be asked
 */
public record AwsAccess(
        @Nullable String accessKeyId,
        @Nullable String secretAccessKey,
        @Nullable String sessionToken,
        @Nullable String profile,
        boolean instanceCredentials) {

    /** Whatever environment variables and profile files provide. */
    public static final AwsAccess AMBIENT = new AwsAccess(null, null, null, null, false);

    @Override
    public String toString() {
        return "AwsAccess[keys=%s, profile=%s, instanceCredentials=%s]"
                .formatted(accessKeyId == null ? "none" : "hidden", profile, instanceCredentials);
    }
}
