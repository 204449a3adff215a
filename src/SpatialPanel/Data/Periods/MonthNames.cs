namespace SpatialPanel.Data;

/// <summary>The months in English, German, French, Spanish, Italian, Portuguese and Dutch, whatever the machine's language.</summary>
internal static class MonthNames
{
    private static readonly string[][] Names = [.. new[]
    {
        "january januar jänner janvier enero gennaio janeiro januari",
        "february februar février fevrier febrero febbraio fevereiro februari",
        "march märz mrz mars marzo março maart mrt",
        "april avril abril aprile",
        "may mai mayo maggio maio mei",
        "june juni juin junio giugno junho",
        "july juli juillet julio luglio julho",
        "august août aout agosto augustus",
        "september septembre septiembre settembre setembro",
        "october oktober octobre octubre ottobre outubro",
        "november novembre noviembre novembro",
        "december dezember décembre decembre diciembre dicembre dezembro",
    }.Select(names => names.Split(' '))];

    /// <summary>From 1, for a name or the start of one; 0 if it fits no month or several.</summary>
    public static int Number(string name) =>
        Enumerable.Range(1, 12).Where(month => Names[month - 1].Any(full => full.StartsWith(name, StringComparison.OrdinalIgnoreCase))).ToArray() is [int only] ? only : 0;
}
