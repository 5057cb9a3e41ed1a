using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ArchUnitNET.Loader;
using ArchUnitNET.xUnit;
using static ArchUnitNET.Fluent.Slices.SliceRuleDefinition;

namespace Tappet.App.Tests.Architecture;

/// <summary>Holds the arrows of docs/architecture.md.</summary>
public class LayerTests
{
    private const string UpToField = "Logic Signalling Layout Field";
    private const string UpToOperations = $"{UpToField} Operations";

    /// <summary>Each project, all of Tappet that it may know, and the packages that it may bring.</summary>
    public static TheoryData<string, string, string> Layers { get; } =
        new()
        {
            { "Logic", "", "" },
            { "Signalling", "Logic", "" },
            { "Layout", "Logic Signalling", "Superpower" },
            { "Field", "Logic Signalling Layout", "Superpower" },
            { "Operations", UpToField, "Superpower" },
            { "Proof", UpToOperations, "Superpower Google.OrTools Google.Protobuf" },
            { "Diagrams", "Logic Signalling Layout", "Superpower" },
            { "Formats", $"{UpToOperations} Proof Diagrams", "Superpower Google.OrTools Google.Protobuf" },
            { "Embedding", $"{UpToOperations} Proof", "Superpower Google.OrTools Google.Protobuf" },
            { "Node", UpToOperations, "Superpower Google.Protobuf" },
            { "Runtime", $"{UpToOperations} Node", null },
            { "Drills", $"{UpToOperations} Node Runtime Proof", null },
        };

    /// <summary>What each project and package brings with it, as the build resolved it.</summary>
    private static Dictionary<string, string[]> Dependencies { get; } = ReadDependencies();

    [Theory]
    [MemberData(nameof(Layers))]
    public void A_project_brings_only_what_it_may_know(string project, string projects, string packages)
    {
        var brought = Brought($"Tappet.{project}")
            .ToLookup(name => name.StartsWith("Tappet.", StringComparison.Ordinal));

        Assert.Empty(brought[true].Except(projects.Split(' ').Select(name => $"Tappet.{name}")));
        if (packages is not null)
        {
            // A package's native code comes in further packages that begin with its name.
            string[] allowed = packages.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            Assert.All(brought[false], name =>
                Assert.Contains(allowed, each => name.StartsWith(each, StringComparison.Ordinal))
            );
        }

        var referenced = Assembly.Load($"Tappet.{project}").GetReferencedAssemblies();
        Assert.DoesNotContain(referenced, each =>
            each.Name.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Every_project_has_its_row_and_the_runtime_is_seen_to_bring_its_packages()
    {
        var projects = Dependencies.Keys.Where(name =>
            name.StartsWith("Tappet.", StringComparison.Ordinal) && !name.Contains("Test")
        );

        Assert.Equal(projects.Order(), Layers.Select(row => $"Tappet.{row[0]}").Order());
        Assert.Superset(new HashSet<string> { "Akka", "Npgsql", "MQTTnet" }, Brought("Tappet.Runtime"));
    }

    [Fact]
    public void The_folders_of_the_app_are_in_no_cycle()
    {
        var app = new ArchLoader().LoadAssembly(Assembly.Load("tappet")).Build();
        var folders = Slices().Matching("Tappet.App.(*)");

        Assert.Contains(folders.GetObjects(app), folder => folder.Description == "Cli");
        folders.Should().BeFreeOfCycles().Check(app);
    }

    [Fact]
    public void The_node_core_uses_no_thread_lock_socket_file_clock_or_chance()
    {
        const string Outside =
            @"^System\.(Threading\.|Net\.|Timers\.|Diagnostics\.Stopwatch|TimeProvider|Random|Guid|Console|IO\.(File|Directory|Path))"
            + @"|::get_(Now|UtcNow|Today|LocalDateTime|TickCount)";

        Assert.Contains(CalledBy("Tappet.Runtime"), name => Regex.IsMatch(name, Outside));
        Assert.DoesNotContain(CalledBy("Tappet.Node"), name =>
            Regex.IsMatch(name, Outside) && name.StartsWith("System.", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Only_a_drill_can_plant_a_bug_in_a_node()
    {
        const string Plant = "Tappet.Node.PlantedBugs::.ctor";

        Assert.Contains(Plant, CalledBy("Tappet.Drills"));
        Assert.DoesNotContain(Plant, CalledBy("Tappet.Runtime").Concat(CalledBy("tappet")));
    }

    /// <summary>Every member of another assembly that an assembly uses, as "Type::member".</summary>
    private static List<string> CalledBy(string assembly)
    {
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(Assembly.Load(assembly).Location);
        return [.. module.GetMemberReferences().Select(member => $"{member.DeclaringType.FullName}::{member.Name}")];
    }

    private static HashSet<string> Brought(string name) =>
        [.. Dependencies[name].SelectMany(each => Brought(each).Append(each))];

    private static Dictionary<string, string[]> ReadDependencies()
    {
        string path = Path.ChangeExtension(typeof(LayerTests).Assembly.Location, ".deps.json");
        var libraries = JsonNode.Parse(File.ReadAllText(path))["targets"].AsObject().Last().Value.AsObject();
        return libraries.ToDictionary(
            library => library.Key.Split('/')[0],
            library => library.Value["dependencies"]?.AsObject().Select(each => each.Key).ToArray() ?? []
        );
    }
}
