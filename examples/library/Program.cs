using Agopec;

var problem = new Problem(Shape.Circle(0, 0, 1)) { Count = 30 };
await using var client = await InProcess.StartAsync();

var study = await client.SubmitAsync(problem, new() { Runs = 20, Time = TimeSpan.FromMinutes(1) });
await foreach (var best in client.WatchAsync(study.Name))
    Console.WriteLine($"run {best.Run}: radius {best.Packing.Radius}");

var sweep = await client.SubmitSweepAsync(problem, [5, 6, 7], new() { Runs = 4 });
foreach (var row in (await client.WatchSweepAsync(sweep.Name).LastAsync()).Rows)
    ResultFile.Save((await client.GetResultAsync(row.Study))!, $"disc-{row.Count}.json");
