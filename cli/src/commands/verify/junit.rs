//! The results as JUnit XML, with a test case for each core.

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::case::{Case, Outcome};

pub fn document(cases: &[Case], seed: u64) -> String {
    let mut suite = TestSuite::new("orbitgate verify");
    suite
        .add_property(("seed", seed.to_string().as_str()))
        .set_time(cases.iter().map(|case| case.time).sum())
        .add_test_cases(cases.iter().map(test_case));
    let mut report = Report::new("orbitgate");
    report.add_test_suite(suite);
    let xml = report.to_string().expect("writing to memory does not fail");
    // Jenkins's schema has no `skipped` on `testsuites`, which is the first element.
    xml.replacen(r#" skipped="0""#, "", 1)
}

fn test_case(case: &Case) -> TestCase {
    let trouble = |kind, name: &str, description: String| {
        let mut status = TestCaseStatus::non_success(kind);
        let message = description.lines().next().unwrap_or_default().to_owned();
        status
            .set_type(name)
            .set_message(message)
            .set_description(description);
        status
    };
    let status = match &case.outcome {
        Outcome::Passed { .. } => case
            .lacking()
            .map_or_else(TestCaseStatus::success, |lacking| {
                trouble(NonSuccessKind::Failure, lacking.name, case.to_string())
            }),
        Outcome::Failed { failure, .. } => trouble(
            NonSuccessKind::Failure,
            failure.fault.name(),
            case.to_string(),
        ),
        Outcome::NotChecked(error) => {
            trouble(NonSuccessKind::Error, "not_checked", error.to_string())
        }
    };
    let mut test_case = TestCase::new(case.core.name(), status);
    test_case
        .set_classname(case.core_type())
        .set_time(case.time)
        .set_system_out(case.to_string());
    test_case
}
