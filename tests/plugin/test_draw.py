"""The plugin in the real DRAW."""

import shutil

from support import BUILD, LINKRODS, Case, examples

RESOURCES = "/usr/share/opencascade/resources/DrawResources"
START = f"""
pload MODELING XDE OCAF
pload -ReparamPlugin REPARAM
proc expect {{condition}} {{ if {{![uplevel [list expr $condition]]}} {{ error "false: $condition" }} }}
proc refuses {{script cause}} {{
  if {{![catch {{uplevel #0 $script}} message] || [string first $cause $message] < 0}} {{ error "$script: $message" }}
}}
set model {{{LINKRODS}}}
beziercurve hook 4 0 0 0 1 2 0 6 16 0 40 4 0
"""


class Draw(Case):
    def draw(self, script):
        self.put("script.tcl", f"{START}{script}\nputs {{script finished}}\n")
        done = self.call(shutil.which("occt-draw") or BUILD / "bin/draw_host", "-b", "-f", "script.tcl",
                         env={"CSF_ReparamPluginDefaults": BUILD / "lib", "LD_LIBRARY_PATH": BUILD / "lib",
                              "DRAWHOME": RESOURCES, "DRAWDEFAULT": f"{RESOURCES}/DrawDefault"})
        self.assertIn("script finished", done.stdout, done.stderr)
        return done.stdout

    def test_curves(self):
        self.draw("""
            set found [reparam_clean even hook -tolerance 1e-5]
            expect {[dict get $found status] eq "improved" && [dict get $found deviation_bound] <= 1e-5}
            foreach t {0 10 20 40} {
              cvalue even $t x y z dx dy dz
              expect {abs(hypot([dval dx], [dval dy]) - 1) < 0.011}
            }
            expect {[dict get [reparam_inspect hook] p] > 0.5}
            expect {[dict get [reparam_distance hook even -tolerance 1e-4] answer] eq "within"}
            2dbeziercurve flat 3 0 0 1 1 9 0
            reparam_clean flat2 flat -Method Moebius-C1
            expect {[string match *2d* [whatis flat2]] && [dict get [reparam_inspect flat2] p] <= 0.01}
            convert fine hook
            insertknot fine 0.5 1
            expect {[dict get [reparam_removeknots thin fine] poles_after] == 4}
            reparam_retime timed hook -times {0 1 2} -speeds {0 1 0}
            cvalue timed 2 x y z
            expect {abs([dval x] - 40) < 1e-9}
            set fed [reparam_retime timed hook -feed 1200mm/min]
            expect {abs([dict get $fed duration] * 20 - [dict get $fed length]) < 1e-6}
            refuses {reparam_retime timed hook -feed 1200} "has no unit"
            point a 0 0 0; point b 1 2 0; vertex c 3 2 1; point d 5 0 0
            expect {[dict get [reparam_fit through a b c d] distance_bound] < 1e-9}
        """)

    def test_shapes_and_documents(self):
        self.draw("""
            mkedge e hook
            prism wall e 0 0 5
            expect {[dict get [reparam_clean better wall] improved] == 1}
            expect {[string match *valid* [checkshape better]]}
            savehistory history
            modified successor history e
            expect {[dict get [reparam_inspect successor] {edge 1} p] <= 0.01}
            ReadStep D $model
            set before [reparam_inspect D]
            expect {[dict get [reparam_cleandoc D -tolerance 1e-4] improved] > 0}
            expect {[dict get [reparam_cleandoc D -tolerance 1e-4] improved] == 0}
            expect {[dict size [reparam_inspect D]] == [dict size $before]}
        """)

    def test_healing_a_shape_and_a_document(self):
        self.draw("""
            pcylinder exact 5 10
            nurbsconvert drum exact
            expect {[dict get [reparam_heal healed drum] surfaces_changed] == 1}
            expect {[string match *valid* [checkshape healed]]}
            expect {[dict get [reparam_heal again healed] surfaces_changed] == 0}
            foreach face [explode drum f] {tcopy $face $face}
            compound drum_1 drum_2 drum_3 loose
            set report [reparam_heal sewn loose -sew -analytic]
            expect {[dict get $report verdict] == "sound" && [dict get $report sewing solids] == 1}
            expect {[string match *Cylind* [dump sewn]]}
            ReadStep D $model
            expect {[dict get [reparam_healdoc D] edge_tolerances_raised] > 0}
            expect {[dict get [reparam_healdoc D] edge_tolerances_raised] == 0}
        """)

    def test_a_solid_along_guides(self):
        self.draw("""
            circle low 0 0 0 5
            circle high 0 0 9 3
            beziercurve east 3 5 0 0 8 0 4 3 0 9
            beziercurve west 3 -5 0 0 -4 0 4 -3 0 9
            set found [reparam_match r low high -loft body -solid -guides {east west} -tolerance 1e-3]
            expect {[dict get $found distance_bound] <= 1e-3 && [dict get $found faults] eq ""}
            expect {[dict get $found warning_diagnostics] eq ""}
            expect {[string match *SOLID* [whatis body]] && [string match *valid* [checkshape body]]}
            expect {[dict get [reparam_match r low high -loft skin -end-tangent {1 0 3}] walls] == 1}
        """)

    def test_a_figure_that_was_not_measured_is_null(self):
        self.draw("""
            2dbsplinecurve pause 1 4  0 2 1 1 2 1 3 2  0 0 1  1 0 1  1 0 1  2 0 1
            expect {[dict get [reparam_inspect pause] q] eq "null"}
            2dbeziercurve dot 2 1 1 1 1
            set found [reparam_retime timed dot -law smooth]
            expect {[dict get $found status] eq "skipped" && [dict get $found law_deviation] eq "null"}
            expect {!([dict get $found law_deviation] <= 1e-4)}
            set reason [lindex [dict get $found diagnostics] 0]
            expect {[dict get $reason text] eq [dict get $found reason]}
            expect {[dict get $reason code] eq [dict get $found reason_code]}
            box plain 1 1 1
            expect {[dict get [reparam_clean same plain] speed_bound] eq "null"}
        """)

    def test_flags_take_no_value_but_a_switch_does(self):
        self.draw("""
            expect {[dict get [reparam_clean -exact even hook] deviation_bound] < 1e-9}
            set found [reparam_retime timed hook -stretch 0 -times {0 1} -distances {0 5}]
            expect {abs([dict get $found length] - 5) < 1e-3}
            refuses {reparam_match r hook hook -ruled} "-ruled needs -loft"
        """)

    def test_mistakes_get_a_sentence(self):
        shown = self.draw("""
            refuses {reparam_clean} "use it as"
            refuses {reparam_clean r nothing} "nothing is not a curve or a shape"
            refuses {reparam_clean r hook -tolerance} "needs a value"
            refuses {reparam_clean r hook -tolerance 0} "positive"
            refuses {reparam_clean r hook -colour red} "colour"
            refuses {reparam_cleandoc hook} "not a document"
            line straight 0 0 0 1 0 0
            refuses {reparam_clean r straight} "not a B-spline"
            refuses {reparam_distance hook straight} "straight"
            compound empty
            refuses {reparam_match r hook empty} "empty"
            help reparam_match
        """)
        self.assertIn("-loft SHAPE", shown)

    def test_the_manual(self):
        self.assertIn("valid", self.draw("".join(examples("draw.md", "tcl"))))
