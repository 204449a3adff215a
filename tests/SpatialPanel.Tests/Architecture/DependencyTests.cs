using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace SpatialPanel.Tests.Architecture;

public class DependencyTests
{
    private static readonly Assembly Core = typeof(PanelData).Assembly;

    // As in docs/architecture.md. "" is the project's own folder, and "Models" the files beside the models' folders.
    private static readonly string[][] Layers =
    [
        ["", "Kernel"],
        ["Solvers", "Variance"],
        ["Data", "Weights"],
        ["Design"],
        ["Results", "Reporting", "Impacts", "Prediction", "Diagnostics", "Estimation", "Models"],
        ["Simulation"],
    ];

    [Fact]
    public void Folders_use_only_lower_layers_and_no_model_uses_another()
    {
        Dictionary<string, string> folders = FoldersOfTypes();
        string FolderOf(Type type) => type.Assembly == Core ? folders.GetValueOrDefault(TypeUses.Outermost(type).FullName.Split('`')[0]) : null;
        var uses = Core.GetTypes()
            .SelectMany(TypeUses.Of, (user, used) => (User: TypeUses.Outermost(user).Name, From: FolderOf(user), Used: used.Name, To: FolderOf(used)))
            .Where(use => use.From is not null && use.To is not null)
            .Distinct()
            .ToList();

        uses.Should().Contain(use => use.From == "Models/FeSdpd" && use.To == "Kernel");
        string.Join("; ", uses.Where(use => !MayUse(use.From, use.To)).Select(use => $"{use.From}/{use.User} uses {use.To}/{use.Used}")).Should().BeEmpty();
    }

    [Fact]
    public void The_core_references_no_plotting_map_or_console_package() =>
        Core.GetReferencedAssemblies().Select(name => name.Name).Where(name => !name.StartsWith("System", StringComparison.Ordinal) || name == "System.CommandLine")
            .Should().BeSubsetOf(["CSparse", "MathNet.Numerics", "Sep"]);

    [Fact]
    public void Public_types_cannot_be_changed_after_they_are_made() => Core.GetExportedTypes()
        .Where(type => !type.IsEnum)
        .SelectMany(type => type.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly))
        .Where(member => member is FieldInfo { IsInitOnly: false, IsLiteral: false }
            || (member is PropertyInfo { SetMethod.IsPublic: true } property && !property.SetMethod.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit))))
        .Should().BeEmpty();

    // Descriptions of data and weights print through the same formats as results.
    private static bool MayUse(string from, string to) =>
        from == to || (!to.StartsWith("Models/", StringComparison.Ordinal) && (Layer(to) <= Layer(from) || (to == "Reporting" && from is "Data" or "Weights")));

    private static int Layer(string folder) => folder.StartsWith("Models/", StringComparison.Ordinal)
        ? Layers.Length
        : Array.FindIndex(Layers, layer => layer.Contains(folder)) is >= 0 and int found ? found : throw new InvalidOperationException($"The folder {folder} has no layer.");

    // Public types share one namespace, so their folders come from the source.
    private static Dictionary<string, string> FoldersOfTypes()
    {
        string root = Path.Combine(Files.Repository, "src", "SpatialPanel");
        Dictionary<string, string> folders = [];
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories).OrderBy(file => Path.GetFileName(file).Count(letter => letter == '.')))
        {
            string[] path = Path.GetRelativePath(root, file).Split(Path.DirectorySeparatorChar)[..^1];
            string source = path is ["obj" or "bin", ..] ? "" : File.ReadAllText(file), space = Regex.Match(source, @"^namespace ([\w.]+);", RegexOptions.Multiline).Groups[1].Value;
            foreach (Match type in Regex.Matches(source, @"^(?:public|internal)[a-z ]* (?:class|record|struct|enum|interface) ([A-Z]\w*)", RegexOptions.Multiline))
            {
                folders.TryAdd($"{space}.{type.Groups[1].Value}", string.Join('/', path.Take(path is ["Models", ..] ? 2 : 1)));
            }
        }

        return folders;
    }
}
