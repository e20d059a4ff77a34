//! The options for reading files, and the forms of a result.

use crate::Folder;

const SITES: &str = "Site;Latitude;Longitude;Load (kW)\nDepot;52,50;13,40;0\nMill;52,51;13,40;1,5\nFarm;52,52;13,40;2\n";

#[test]
fn from_a_spreadsheet_of_sites_to_a_map() {
    let folder = Folder::new().with("sites.csv", SITES);
    let solve = "sites.csv --root Depot --minimize cost --with 'capacity * 3'";
    folder.run(&format!("{solve} -o map.geojson")).exits(0).says("cost 3335.85");
    let map: serde_json::Value = serde_json::from_str(&folder.read("map.geojson")).unwrap();
    assert_eq!(map["features"][4]["properties"]["father"], "Depot");
    folder.run(&format!("{solve} -o a.csv")).exits(0);
    folder.run(&format!("check {solve} a.csv")).exits(0).prints("valid: 1 tree");
    folder.run(&format!("{solve} --best 2 --output graphml")).exits(2).says("holds one solution");
    folder.run("sites.tree -o a.geojson").exits(2).says("--nodes");
    folder.run("sites.tree --nodes sites.csv -o sites.csv").exits(2).says("overwrite");
    assert_eq!(folder.file_count(), 4);
}

#[test]
fn the_summary_has_the_notes_of_standard_error() {
    let folder = Folder::new().with("a.csv", "a,b,1\nb,c,");
    let said = folder.run("a.csv --output json").err;
    let quiet = folder.run("a.csv --output json -q");
    assert_eq!(quiet.summary()["notes"], serde_json::json!(said.lines().collect::<Vec<_>>()));
    assert!(quiet.err.is_empty() && said.contains("--missing-cost"), "{said}");
    assert_eq!(folder.run("sites.tree --output json").summary()["notes"], serde_json::json!([]));
}

#[test]
fn each_option_reaches_the_reader() {
    let folder = Folder::new();
    for (input, options, arcs) in [
        ("0,4\n-1,0", "--format matrix --no-arc -1 --scale 0.5", "arc 1 2 2\ntrees"),
        ("a,b,NA", "--missing-cost -3", "arc a b -3\n"),
        ("a b c", "--format adjlist --cost unit", "arc a b 1\narc a c 1\n"),
        ("s,p,q\na,1,2", "--format points --column x=q --column y=p", "node a 2 1\n"),
    ] {
        folder.pipe(input, &format!("convert - {options}")).exits(0).prints(arcs);
    }
    folder.pipe("from,to,code\na,b,K9", "- --id code --output graphml").prints(">K9<");
}
