# Constraints in SDC 2.1 for the clock crossing of an AXI slave, unless ASYNC is 0. For each slave:
#     prn_constrain_crossing INSTANCE CORE_CLOCK CORE_PERIOD AXI_CLOCK AXI_PERIOD
# INSTANCE is the path of its prn_axi_port. A register is taken to be named SIGNAL_reg.
# Do not also declare the clocks asynchronous: a clock group or a false path would override these.

proc prn_limit_paths {registers clock period} {
    set_max_delay -ignore_clock_latency -from [get_cells $registers] -to [get_clocks $clock] $period
    set_false_path -hold -from [get_cells $registers] -to [get_clocks $clock]
}

proc prn_constrain_crossing {instance core_clock core_period axi_clock axi_period} {
    foreach register {*crossing/request_reg *crossing/o_access_reg*} {
        prn_limit_paths $instance/$register $core_clock $core_period
    }
    foreach register {*crossing/acknowledge_reg *crossing/answer_reg* irq_reg*} {
        prn_limit_paths $instance/$register $axi_clock $axi_period
    }
}
