-- Format 1 as a killed service left it. Never change this file: later releases must open it.
PRAGMA foreign_keys = OFF;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE events (
     job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
     id INTEGER NOT NULL,
     event TEXT NOT NULL,
     PRIMARY KEY (job_id, id)
   );
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',1,'{"type":"progress","data":{"step":"checkPrecision","calls":1,"properties":0,"seconds":0},"id":1}');
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',2,'{"type":"progress","data":{"step":"checkSoundness","calls":2,"properties":0,"seconds":0.255},"id":2}');
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',3,'{"type":"property","data":{"smtlib":"(<= x1 o)","text":"o ≥ x1","soundness":"proved","best":true},"id":3}');
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',4,'{"type":"property","data":{"smtlib":"(<= x2 o)","text":"o ≥ x2","soundness":"proved","best":true},"id":4}');
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',5,'{"type":"property","data":{"smtlib":"(or (= x2 o) (= x1 o))","text":"o = x1 ∨ o = x2","soundness":"proved","best":true},"id":5}');
INSERT INTO "events" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c',6,'{"type":"done","data":{"status":"best","properties":[{"smtlib":"(<= x1 o)","text":"o ≥ x1","soundness":"proved","best":true},{"smtlib":"(<= x2 o)","text":"o ≥ x2","soundness":"proved","best":true},{"smtlib":"(or (= x2 o) (= x1 o))","text":"o = x1 ∨ o = x2","soundness":"proved","best":true}],"exact":true,"bounds":null,"warnings":[],"seed":1,"stats":{"seconds":0.452,"primitives":{"synthesize":{"calls":0,"seconds":0},"checkSoundness":{"calls":3,"seconds":0.06},"checkPrecision":{"calls":10,"seconds":0.341},"findExample":{"calls":5,"seconds":0.045},"trySamples":{"calls":0,"seconds":0},"prove":{"calls":0,"seconds":0}},"wins":{"checker":18}}},"id":6}');
INSERT INTO "events" VALUES('f602075d-a3d9-4c2e-afee-f99520a93f66',1,'{"type":"progress","data":{"step":"checkPrecision","calls":1,"properties":0,"seconds":0},"id":1}');
INSERT INTO "events" VALUES('f602075d-a3d9-4c2e-afee-f99520a93f66',2,'{"type":"property","data":{"smtlib":"(<= x1 o)","text":"o ≥ x1","soundness":"proved","best":true},"id":2}');
CREATE TABLE jobs (
     position INTEGER PRIMARY KEY AUTOINCREMENT,
     id TEXT NOT NULL UNIQUE,
     kind TEXT NOT NULL,
     state TEXT NOT NULL,
     revision INTEGER NOT NULL,
     ended_at INTEGER,
     job TEXT NOT NULL
   );
INSERT INTO "jobs" VALUES(1,'fac952c1-c7f4-4174-8cd1-d617b6ae9c2c','search','done',8,1797869455945,'{"id":"fac952c1-c7f4-4174-8cd1-d617b6ae9c2c","kind":"search","state":"done","createdAt":"2026-12-21T16:10:54.242Z","lastEventId":6,"revision":8,"attempts":1,"result":{"status":"best","properties":[{"smtlib":"(<= x1 o)","text":"o ≥ x1","soundness":"proved","best":true},{"smtlib":"(<= x2 o)","text":"o ≥ x2","soundness":"proved","best":true},{"smtlib":"(or (= x2 o) (= x1 o))","text":"o = x1 ∨ o = x2","soundness":"proved","best":true}],"exact":true,"bounds":null,"warnings":[],"seed":1,"stats":{"seconds":0.452,"primitives":{"synthesize":{"calls":0,"seconds":0},"checkSoundness":{"calls":3,"seconds":0.06},"checkPrecision":{"calls":10,"seconds":0.341},"findExample":{"calls":5,"seconds":0.045},"trySamples":{"calls":0,"seconds":0},"prove":{"calls":0,"seconds":0}},"wins":{"checker":18}}},"endedAt":"2026-12-21T16:10:55.945Z"}');
INSERT INTO "jobs" VALUES(2,'f602075d-a3d9-4c2e-afee-f99520a93f66','search','running',4,NULL,'{"id":"f602075d-a3d9-4c2e-afee-f99520a93f66","kind":"search","state":"running","createdAt":"2026-12-21T16:10:58.823Z","lastEventId":2,"revision":4,"attempts":1,"holder":"4fed8307-3781-405f-a2e7-25c58a42a78d"}');
INSERT INTO "jobs" VALUES(3,'d61e0d39-9f3b-444f-ab29-61b344f5412c','search','queued',1,NULL,'{"id":"d61e0d39-9f3b-444f-ab29-61b344f5412c","kind":"search","state":"queued","createdAt":"2026-12-21T16:11:00.190Z","lastEventId":0,"revision":1,"attempts":0}');
CREATE TABLE requests (
     job_id TEXT PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
     request TEXT NOT NULL
   );
INSERT INTO "requests" VALUES('fac952c1-c7f4-4174-8cd1-d617b6ae9c2c','{"input":{"source":"(declare-var x1 Int) (declare-var x2 Int) (declare-var o Int)\n(query (= o (ite (< x1 x2) x2 x1)))\n(grammar ((B Bool) (A Bool) (I Int))\n  ((B Bool (true A (or A A))) (A Bool ((= I I) (< I I) (<= I I))) (I Int (x1 x2 o))))","files":{}},"options":{"seed":1,"timeout":600}}');
INSERT INTO "requests" VALUES('f602075d-a3d9-4c2e-afee-f99520a93f66','{"input":{"source":"(declare-var x1 Int) (declare-var x2 Int) (declare-var o Int)\n(query (= o (ite (< x1 x2) x2 x1)))\n(grammar ((B Bool) (A Bool) (I Int))\n  ((B Bool (true A (or A A))) (A Bool ((= I I) (< I I) (<= I I))) (I Int (x1 x2 o))))","files":{}},"options":{"seed":2,"timeout":600}}');
INSERT INTO "requests" VALUES('d61e0d39-9f3b-444f-ab29-61b344f5412c','{"input":{"source":"(declare-var x1 Int) (declare-var x2 Int) (declare-var o Int)\n(query (= o (ite (< x1 x2) x2 x1)))\n(grammar ((B Bool) (A Bool) (I Int))\n  ((B Bool (true A (or A A))) (A Bool ((= I I) (< I I) (<= I I))) (I Int (x1 x2 o))))","files":{}},"options":{"seed":3,"timeout":600}}');
CREATE INDEX jobs_by_state ON jobs (state);
CREATE INDEX jobs_by_end ON jobs (ended_at) WHERE ended_at IS NOT NULL;
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('jobs',3);
COMMIT;
