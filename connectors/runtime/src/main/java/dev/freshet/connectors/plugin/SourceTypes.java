package dev.freshet.connectors.plugin;

import static java.util.Objects.requireNonNull;

import dev.freshet.backbone.config.ConfigException;
import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.SourceType;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.jar.JarFile;

/** The types of source that a process knows, by name. A plug-in stays loaded for as long as its types are in use. */
public final class SourceTypes {
    private record Found(SourceType type, String origin) {}

    private static final class BuiltIn {
        static final SourceTypes TYPES = new SourceTypes(List.of());
    }

    private final Map<String, Found> types = new HashMap<>();

    private SourceTypes(List<Path> jars) {
        ServiceLoader.load(SourceType.class, SourceType.class.getClassLoader())
                .forEach(type -> add(type, "Freshet itself"));
        jars.forEach(this::addFrom);
    }

    /** Those on the class path. */
    public static SourceTypes builtIn() {
        return BuiltIn.TYPES;
    }

    /**
     * Those on the class path, and those in the plug-in folders.
     *
     * @throws ConfigException if a jar is of no use, or two types have one name
     */
    public static SourceTypes load(Section root) {
        Optional<Path> home =
                Optional.ofNullable(System.getProperty("freshet.home")).map(Path::of);
        return new SourceTypes(PluginFolders.jars(root, home));
    }

    /** The one that a source's settings name. */
    public SourceType chosenBy(Section settings) {
        return settings.choice("type", types.keySet())
                .map(types::get)
                .map(Found::type)
                .orElseThrow(() -> settings.missing("type"));
    }

    /** Each jar has a loader of its own. A shared one would silently take the first of two versions of a plug-in. */
    private void addFrom(Path jar) {
        int before = types.size();
        try {
            // A class loader passes over a jar that it cannot open.
            new JarFile(jar.toFile()).close();
            ClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, SourceType.class.getClassLoader());
            ServiceLoader.load(SourceType.class, loader).stream()
                    .filter(provider -> loader.equals(provider.type().getClassLoader()))
                    .forEach(provider -> add(provider.get(), jar.toString()));
        } catch (ConfigException e) {
            throw e;
        } catch (IOException e) {
            throw new ConfigException("The plug-in %s cannot be read as a jar: %s".formatted(jar, e.getMessage()));
        } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
            String cause = e.getCause() == null ? e.toString() : e + ", because of " + e.getCause();
            throw new ConfigException("The plug-in %s cannot be loaded: %s".formatted(jar, cause));
        }
        if (types.size() == before) {
            throw new ConfigException("The plug-in %s names no source type of its own in META-INF/services/%s"
                    .formatted(jar, SourceType.class.getName()));
        }
    }

    private void add(SourceType type, String origin) {
        String name = requireNonNull(type.name(), "The type's name is null");
        Found other = types.putIfAbsent(name, new Found(type, origin));
        if (other != null) {
            throw new ConfigException("The source type '%s' is in both %s and %s. Remove or rename one."
                    .formatted(name, other.origin(), origin));
        }
    }
}
