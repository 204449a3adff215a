using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Security.Cryptography;

namespace SpatialPanel.Plots.Html;

/// <summary>What is needed to repeat a fit and to cite its method.</summary>
internal static class Provenance
{
    private static readonly Dictionary<string, string> Papers = new()
    {
        ["fe-sdpd"] = "Li, L. and Yang, Z. (2020). Estimation of fixed effects spatial dynamic panel data models with small T and unknown heteroskedasticity. Regional Science and Urban Economics 81.",
        ["ife-dspd"] = "Li, L., Miao, K. and Yang, Z. (2024). Dynamic spatial panel data models with interactive fixed effects: M-estimation and inference under fixed or relatively small T. Working paper.",
        ["tvc-spd"] = "Xu, Y. (2020). Spatial panel data models with temporal heterogeneity. PhD dissertation, Singapore Management University.",
        ["error-sdpd"] = "Su, L. and Yang, Z. (2015). QML estimation of dynamic panel data models with spatial errors. Journal of Econometrics 185(1), 230-258.",
        ["stardl"] = "Shin, Y. and Thornton, M. (2019). The spatio-temporal autoregressive distributed lag modelling approach to an analysis of the spatial heterogeneity and diffusion dependence. Working paper, University of York.",
        ["static"] = "Lee, L.-F. and Yu, J. (2010). Estimation of spatial autoregressive panel data models with fixed effects. Journal of Econometrics 154(2), 165-185.",
        [nameof(StaticSpdErrorForm.Baltagi)] = "Baltagi, B. H., Song, S. H. and Koh, W. (2003). Testing panel data regression models with spatial error correlation. Journal of Econometrics 117, 123-150.",
        [nameof(StaticSpdErrorForm.Kkp)] = "Kapoor, M., Kelejian, H. H. and Prucha, I. R. (2007). Panel data models with spatially correlated error components. Journal of Econometrics 140, 97-130.",
    };

    private static string Software => $"SpatialPanel {typeof(FitResult).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion}";

    public static void Add(Page page, IReadOnlyList<FitResult> fits, string? command)
    {
        page.Section("To repeat");
        if (command is not null)
        {
            page.Text("pre", command);
        }

        page.Facts([("Software", $"{Software} on .NET {Environment.Version}"), .. fits.SelectMany(FilesOf).OfType<string>().Distinct().Select(path => (Path.GetFileName(path), Checksum(path)))]);
        foreach (FitResult fit in fits)
        {
            page.Text("h3", fit.Model.GetType().Name);
            page.Facts([.. Settings(fit.Model), ("Periods", $"{fit.Periods[0]} to {fit.Periods[^1]}"), .. Settings(fit.Options)]);
        }

        page.Section("To cite");
        page.List([
            .. fits.Select(PaperOf).OfType<string>().Distinct(),
            $"{Software.Split('+')[0]}, a .NET library for spatial panel econometrics. Name the estimator and the variance, since its defaults may differ from a paper's."]);
    }

    private static string? PaperOf(FitResult fit) => Papers.GetValueOrDefault(fit.Model is StaticSpdModel { Effects: Effects.Random } random ? $"{random.ErrorForm}" : fit.Parts.ModelName.Key);

    private static IEnumerable<string?> FilesOf(FitResult fit) =>
        [fit.Parts.Design.Sample.Panel.Origin.File, .. fit.Parts.Design.Sample.Roles.SelectMany(role => role.Weights!.Matrices).Select(w => w.Origin.File)];

    private static string Checksum(string path)
    {
        const string Unavailable = "no checksum: the file could not be read again";
        try
        {
            // A pipe has no length, and opening one again could wait for ever.
            var file = new FileInfo(path);
            if ((file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is not FileInfo { Exists: true, Length: > 0 })
            {
                return Unavailable;
            }

            using FileStream stream = file.OpenRead();
            return $"SHA-256 when this page was written: {Convert.ToHexStringLower(SHA256.HashData(stream))}";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Unavailable;
        }
    }

    /// <summary>Every public property that is set, so that a model's new option cannot be forgotten here.</summary>
    private static IEnumerable<(string Name, string Value)> Settings(object spec) =>
        from property in spec.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance).OrderBy(property => property.Name != nameof(PanelModel.Formula)).ThenBy(property => property.MetadataToken)
        let value = InWords(property.GetValue(spec))
        where value.Length > 0
        select (property.Name, value);

    private static string InWords(object? value) => value switch
    {
        null => "",
        string text => text,
        bool flag => flag ? "true" : "false",
        SpatialWeights w => $"{Path.GetFileName(w.Origin.File) ?? "built in code"} ({w})",
        IEnumerable items => string.Join("; ", items.Cast<object>().Select(InWords)),
        StardlInstrument or IfeDspdLag => $"({string.Join(", ", Settings(value).Select(setting => $"{setting.Name}: {setting.Value}"))})",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
