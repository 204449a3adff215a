using MathNet.Numerics.Statistics;
using SpatialPanel.Design;
using SpatialPanel.Kernel;
using SpatialPanel.Reporting;

namespace SpatialPanel.Plots.Html;

/// <summary>The order of a report's sections.</summary>
internal static class ReportPage
{
    public static string Render(HtmlReport report)
    {
        var contents = new Contents(report.Results, report.Map);
        var page = new Page();
        if (contents.Warnings.Count > 0)
        {
            page.Section("Warnings", "warnings");
            page.List(contents.Warnings);
        }

        foreach (Part part in contents.Parts)
        {
            if (part.Result is FitResult fit)
            {
                AddSetting(page, fit, part.Report, isNamed: report.Title is null && part == contents.Parts[0]);
            }
            else
            {
                page.Section(part.Report.Title);
                page.Facts(part.Report.Facts);
            }

            part.Report.Tables.ToList().ForEach(page.Table);
            part.Figures.ForEach(page.Figure);
        }

        if (contents.Figures.Count + report.Figures.Count + contents.Omissions.Count > 0)
        {
            page.Section("Further figures");
            contents.Figures.Concat(report.Figures).ToList().ForEach(page.Figure);
            contents.Omissions.ForEach(omission => page.Text("p", omission));
        }

        Provenance.Add(page, [.. report.Results.SelectMany(FitsIn)], report.Command);
        return page.Finish(report.Title ?? contents.Parts[0].Report.Title);
    }

    private static IEnumerable<FitResult> FitsIn(Reportable result) => result switch
    {
        FitResult fit => [fit],
        FitComparison comparison => comparison.Columns.Select(column => column.Fit),
        SpatialErrorSdpdComparison comparison => [comparison.Random],
        _ => [],
    };

    private static void AddSetting(Page page, FitResult fit, Report described, bool isNamed)
    {
        Sample sample = fit.Parts.Design.Sample;
        page.Section("Model");
        page.Facts([.. isNamed ? [] : ((string, string)[])[("Model", described.Title)], .. described.Facts.Where(fact => fact.Name is not ("Sample" or "Weights"))]);
        page.Section("Data");
        page.Facts([
            ("Source", Path.GetFileName(sample.Panel.Origin.File) ?? "given in memory"),
            .. described.Facts.Where(fact => fact.Name == "Sample"),
            ("Units", Phrase.List(fit.Units, 8)),
            .. sample.Panel.Notes.Select(note => ("Note", note))]);
        page.Table(Variables(fit));
        if (sample.Roles.Count > 0)
        {
            page.Section("Weights");
        }

        foreach (IGrouping<PanelWeights, WeightsRole> roles in sample.Roles.GroupBy(role => role.Weights!))
        {
            page.Facts([("Used for", string.Join(", ", roles.Select(role => role.Name))), .. (roles.Key as SpatialWeights)?.Describe().Describe().Facts ?? [("Matrices", $"{roles.Key}")]]);
        }

        page.Section("Estimates");
    }

    private static ReportTable Variables(FitResult fit)
    {
        // A regressor's initial periods may be padding.
        PanelDesign design = fit.Parts.Design;
        Cell[] Row(string name, Block all)
        {
            double[] values = all.Slice(design.InitialPeriods, all.Columns - design.InitialPeriods).Data;
            return [name, .. ((double[])[values.Mean(), values.StandardDeviation(), values.Minimum(), values.Maximum()]).Select(value => Cell.Number(value))];
        }

        return new ReportTable("", ["Variable", "Mean", "Std. dev.", "Minimum", "Maximum"], [Row(design.Formula.Response.Name, design.Response), .. design.Regressors.Select(x => Row(x.Name, x.Values))])
        {
            Notes = [$"Over all units, from {design.Periods[design.InitialPeriods]} to {design.Periods[^1]}."],
        };
    }
}
