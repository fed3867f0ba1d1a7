package dev.freshet.app.node;

import dev.freshet.backbone.config.Section;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What a process was told on its command line.
 *
 * @param folders to follow, beside the configured sources
 * @param ownBroker whether it may start a broker when the configuration names none
 */
public record Launch(
        Set<Role> roles,
        List<Path> folders,
        Section configuration,
        Map<String, String> environment,
        InetSocketAddress address,
        boolean ownBroker) {}
