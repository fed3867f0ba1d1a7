package dev.freshet.app.serve;

import dev.freshet.app.commands.LocalInstances;
import dev.freshet.app.data.DataFolder;
import dev.freshet.app.node.Launch;
import dev.freshet.app.node.Role;
import dev.freshet.concurrent.Resources;
import dev.freshet.query.runtime.QueryRuntime;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code freshet run}. */
@Command(name = "run", description = "Run some roles on an existing Kafka cluster. Start more processes to scale.")
public final class RunCommand implements Callable<Integer> {
    private static final int MOST_SIBLINGS = 100;

    @Parameters(arity = "1..*", paramLabel = "ROLE", description = "Any of: ${COMPLETION-CANDIDATES}.")
    private List<Role> roles = new ArrayList<>();

    @Mixin
    private ServerOptions options = new ServerOptions();

    @Override
    public Integer call() throws InterruptedException {
        Set<Role> own = EnumSet.copyOf(roles);
        boolean query = own.contains(Role.QUERY);
        Launch launch = options.launch(own, List.of(), query ? ServerOptions.DEFAULT_PORT : 0, false);
        DataFolder data = options.dataFolder(launch).map(DataFolder::open).orElseGet(() -> firstFreeFolder(own));
        Logging.toConsole();
        Logger log = LoggerFactory.getLogger(RunCommand.class);
        Resources registration = new Resources();
        Lifetime.run(
                launch,
                data,
                node -> {
                    log.info("Running {} on {}, with files in {}", own, node.url(), data.root());
                    if (query) {
                        registration.add(LocalInstances.register(data.root()));
                        node.part(QueryRuntime.class).notices().forEach(log::warn);
                    }
                },
                registration::close);
        return 0;
    }

    /** So that several processes can be started side by side with the same command. */
    private static DataFolder firstFreeFolder(Set<Role> roles) {
        String name = roles.stream().map(Role::toString).collect(Collectors.joining("-"));
        for (int number = 1; number < MOST_SIBLINGS; number++) {
            Optional<DataFolder> free = DataFolder.tryOpen(DataFolder.DEFAULT.resolve(name + "-" + number));
            if (free.isPresent()) {
                return free.get();
            }
        }
        return DataFolder.open(DataFolder.DEFAULT.resolve(name + "-" + MOST_SIBLINGS));
    }
}
