use std::f64::consts::PI;

use crate::{Desk, LENS, TWO, assert_near};

#[test]
fn both_exact_methods_give_the_lens() {
    let desk = Desk::with(&[("c.csv", TWO)]);
    for method in ["arrangement", "trellis"] {
        let found = desk.json(&format!(
            "overlaps c.csv --inclusive --method {method} --out o.csv --plot o.svg"
        ));
        assert_eq!(found["exclusive"][2]["circles"], serde_json::json!(["a", "b"]));
        assert_near(&found["exclusive"][2]["area"], LENS, 1e-14);
        assert_near(&found["inclusive"][0]["area"], PI, 1e-14);
        assert_eq!(desk.rows("o.csv").len(), 6);
    }
}
