namespace SpatialPanel.Weights;

/// <summary>Chooses the reader of a weights file: by the caller's word, else by the extension, else by the content.</summary>
internal static class FormatDetection
{
    private const int SampleLines = 6;

    public static WeightsFormat ByExtension(string path) => Path.GetExtension(path)?.ToLowerInvariant() switch
    {
        ".gal" => WeightsFormat.Gal,
        ".gwt" => WeightsFormat.Gwt,
        ".kwt" => WeightsFormat.Kwt,
        ".mtx" => WeightsFormat.MatrixMarket,
        ".swm" => WeightsFormat.Swm,
        _ => WeightsFormat.Auto,
    };

    public static SpatialWeights Read(WeightsFile file, WeightsFormat stated)
    {
        if (!Enum.IsDefined(stated))
        {
            throw new BadInputException($"{stated} is not a weights format.");
        }

        WeightsFormat known = stated == WeightsFormat.Auto ? ByExtension(file.Path) : stated;
        WeightsFormat format = known == WeightsFormat.Auto ? ByContent(file) : known;
        char separator = format is WeightsFormat.Dense or WeightsFormat.EdgeList ? Separator(file) : FieldReader.Blanks;
        SpatialWeights w = format switch
        {
            WeightsFormat.Gal => RecordFormats.ReadGal(file),
            WeightsFormat.Gwt or WeightsFormat.Kwt => LinkFormats.ReadGwt(file, format == WeightsFormat.Kwt),
            WeightsFormat.MatrixMarket => MatrixMarketFormat.Read(file),
            WeightsFormat.Dense => DenseFormat.Read(file, separator, isStated: stated == format),
            WeightsFormat.EdgeList => LinkFormats.ReadEdgeList(file, separator),
            WeightsFormat.StataFull => RecordFormats.ReadStataFull(file),
            WeightsFormat.StataList => RecordFormats.ReadStataList(file),
            _ => SwmFormat.Read(file),
        };
        return w.With(w.Origin with { File = file.Path, Format = format });
    }

    private static WeightsFormat ByContent(WeightsFile file)
    {
        if (SwmFormat.Resembles(file.Bytes))
        {
            return WeightsFormat.Swm;
        }

        BadInputException IsMap() => file.Error("this is a map, not a weights file. Read it with UnitMap.Read of the package SpatialPanel.IO, and call ToWeights.");
        if (Path.GetExtension(file.Path).ToLowerInvariant() is ".shp" or ".json" or ".geojson")
        {
            throw IsMap();
        }

        string first = RawLines(file).FirstOrDefault() ?? throw file.Error("the file is empty.");
        string[] words = first.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return words switch
        {
            [['{', ..], ..] => throw IsMap(),
            [string banner, ..] when banner.Equals(MatrixMarketFormat.Banner, StringComparison.OrdinalIgnoreCase) => WeightsFormat.MatrixMarket,
            ["0", string count, string layer, ..] when UnitNames.IsDigits(count) && count != "0" && layer.Length > 3 && !WeightParser.IsNumber(layer) => GalOrGwt(file),
            ["0", string count, string layer, string field] when UnitNames.IsDigits(count) && !WeightParser.IsNumber(layer) && !WeightParser.IsNumber(field) => GalOrGwt(file),
            [string count] when UnitNames.IsDigits(count) => AfterCount(file),
            _ => DenseOrEdges(file),
        };
    }

    private static WeightsFormat GalOrGwt(WeightsFile file) => Sample(file, FieldReader.Blanks) is [_, { Length: 3 }, ..] ? WeightsFormat.Gwt : WeightsFormat.Gal;

    // Four formats begin with a bare n, and only the shape of the whole file tells them apart.
    private static WeightsFormat AfterCount(WeightsFile file)
    {
        FieldReader fields = file.Fields();
        int size = RecordFormats.Header(fields), lines = 0, width = 0, galRecords = 0;
        bool even = true, repeats = false;
        long pending = 0;
        while (fields.Next())
        {
            if (++lines == 1)
            {
                (width, repeats) = (fields.Count, fields.ToArray() is var row && (row.Distinct().Count() < row.Length || row.Skip(1).Any(text => text == "0" || (text.Contains('.', StringComparison.Ordinal) && WeightParser.IsNumber(text)))));
            }

            even &= fields.Count == width;
            if (pending > 0)
            {
                pending = pending == fields.Count ? 0 : -1;
            }
            else if (pending == 0)
            {
                pending = fields.Count == 2 ? UnitNames.PlainNumber(fields[1]) : -1;
                galRecords += pending >= 0 ? 1 : 0;
            }
        }

        return (width == size + 1 || (width == size && repeats && even)) && (size > 3 || lines == size) ? WeightsFormat.StataFull
            : width == 2 && ((galRecords == size && pending == 0) || (lines != size && galRecords > 1) || lines > size) ? WeightsFormat.Gal
            : width == 3 && even && (lines > size || (lines == size && repeats)) ? WeightsFormat.Gwt
            : WeightsFormat.StataList;
    }

    private static WeightsFormat DenseOrEdges(WeightsFile file)
    {
        List<string[]> all = Sample(file, Separator(file));
        string[][] rows = [.. all.SkipWhile(row => row.Length == 1)];
        if (rows.Length == 0)
        {
            throw file.Error("this is not a weights file in any known format: no line has two fields. Name its format (--weights-format) to learn more.");
        }

        int width = rows.Max(row => row.Length);
        bool textInside = rows.Length > 1 && rows.Skip(1).All(row => row.Length > 1 && !WeightParser.IsNumber(row[1]));
        bool titled = all[0].Length == 1 && rows[0].All(text => WeightParser.IsNumber(text));
        bool tooLongForDense = rows.Length > width + 1 || (rows.Length == width + 1 && rows.Skip(1).Index().Any(row => row.Item.ElementAtOrDefault(row.Index) is { } own && WeightParser.IsNumber(own) && own.Any(digit => digit is >= '1' and <= '9')));
        return EdgeHeader.NamesEnds(rows[0]) || (width <= 3 && (tooLongForDense || textInside || titled)) ? WeightsFormat.EdgeList : WeightsFormat.Dense;
    }

    // Judged on the last of the first few lines, since those above may be a title.
    private static char Separator(WeightsFile file)
    {
        string line = string.Concat((RawLines(file).LastOrDefault() ?? "").Split('"').Where((_, part) => part % 2 == 0));
        string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        bool decimalCommas = words.Length > 2 && words.Skip(1).All(word => char.IsAsciiDigit(word[^1]) && word[0] != ',' && word.Count(letter => letter == ',') <= 1) && WeightParser.IsNumber(words[^1]);
        char found = ";\t|,".FirstOrDefault(mark => (mark == '\t' ? line.Trim() : line).Contains(mark, StringComparison.Ordinal), FieldReader.Blanks);
        return (found == ',' && decimalCommas) || (found == '\t' && line.Trim().Contains("\t\t", StringComparison.Ordinal)) ? FieldReader.Blanks : found;
    }

    private static List<string> RawLines(WeightsFile file)
    {
        LineReader lines = file.Lines();
        List<string> found = [];
        while (found.Count < SampleLines && lines.TryRead(out Memory<char> line))
        {
            if (line.Span.Trim().Trim(",;\u001a") is { IsEmpty: false } content && !FieldReader.IsComment(content))
            {
                found.Add(line.ToString());
            }
        }

        return found;
    }

    private static List<string[]> Sample(WeightsFile file, char separator)
    {
        FieldReader fields = file.Fields(separator);
        List<string[]> rows = [];
        while (rows.Count < 2 * SampleLines && fields.Next())
        {
            rows.Add(fields.ToArray());
        }

        return rows;
    }
}
