//! The `typescript` example.

#[path = "../../../examples/typescript/declarations.rs"]
mod declarations;
#[path = "../../../examples/typescript/settings.rs"]
mod settings;

use enhance::Managed;

const EXPECTED: &str = r#"/** A web server. */
export type Server = {
  /**
   * The port to listen on.
   * @minimum 1024
   * @default 8080
   */
  "port"?: number;
  /** @default one for each CPU */
  "workers"?: Workers | null;
  /** @example "30s" */
  "idle-timeout"?: string | null;
  "host-names"?: string | Array<string>;
  "routes"?: { [key: string]: Route };
} & Partial<Logging>;

export type Workers = "auto" | number;

/** What answers the requests below a path. */
export type Route = {
  "type": "files";
  "root"?: string;
} | {
  "type": "proxy";
  "upstream"?: string;
  "fallback"?: Route | null;
};

export type Logging = {
  "log-level"?: Level;
};

export type Level = "warn" | "debug";
"#;

#[test]
fn the_example_declares_each_type_once() {
    assert_eq!(declarations::declarations(settings::Server::schema()), EXPECTED);
}

#[test]
fn namesakes_shorthands_and_external_tags() {
    mod inner {
        #[derive(enhance::Managed)]
        pub enum Job {
            Idle,
            Sleep(u32),
        }
    }

    /// Ends with */ in it.
    #[derive(Managed)]
    #[managed(shorthand = "job")]
    struct Job {
        job: Option<inner::Job>,
    }

    let expected = r#"/** Ends with *\/ in it. */
export type Job = Job_2 | null | {
  "job"?: Job_2 | null;
};

export type Job_2 = "idle" | { "sleep": number };
"#;
    assert_eq!(declarations::declarations(Job::schema()), expected);
}
