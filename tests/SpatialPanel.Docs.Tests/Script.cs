using System.Globalization;
using System.Reflection;
using Microsoft.CodeAnalysis.CSharp.Scripting;
using Microsoft.CodeAnalysis.Scripting;

namespace SpatialPanel.Docs.Tests;

/// <summary>The C# blocks of one page. Each sees the variables of those before it.</summary>
internal sealed class Script
{
    // What a new console project has after `using SpatialPanel;`. A page names any other namespace itself.
    private static readonly ScriptOptions Options = ScriptOptions.Default
        .AddReferences(Directory.EnumerateFiles(AppContext.BaseDirectory, "*.dll").Select(Path.GetFileNameWithoutExtension).Where(IsForUsers).Select(Assembly.Load))
        .AddImports("System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Threading", "System.Threading.Tasks", "SpatialPanel");

    private ScriptState state;

    /// <summary>Compiles and runs a block, and returns what it prints.</summary>
    public async Task<string> Run(string code)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        TextWriter console = Console.Out;
        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        Console.SetOut(printed);
        try
        {
            state = await (state?.ContinueWithAsync(code) ?? CSharpScript.RunAsync(code, Options));
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(console);
        }
    }

    private static bool IsForUsers(string assembly) => assembly is "SpatialPanel" or "SpatialPanel.IO" or "SpatialPanel.Plots" or "MathNet.Numerics" or "Microsoft.Data.Analysis";
}
