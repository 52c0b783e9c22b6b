// Submits a problem to a cluster, prints each better packing, and saves the last as best.json.
// Its one argument is the cluster file.
using Agopec;

var problem = new Problem(Shape.Rectangle(0, 0, 100, 60))
{
    Holes = [Shape.Circle(30, 30, 8)],
    Speed = Speed.Formula("2 * (1 + 0.03 * y)"),
    Count = 12,
};

await using var client = await AgopecClient.ConnectAsync(ClusterSettings.Load(args[0]));
var study = await client.SubmitAsync(problem, new StudyOptions { Runs = 6 });

await foreach (var result in client.WatchAsync(study.Name))
{
    Console.WriteLine($"run {result.Run}: radius {result.Packing.Radius}");
    ResultFile.Save(result, "best.json");
}
