# Model checking of the acknowledgment algorithms and of counting. A variant is a verdict and the
# model's macros; `make formal-spin-tpa` checks one.
APT_PACKAGES += spin

SPIN_tpa := sound
SPIN_spa := sound SPA
SPIN_spa-fifo := sound SPA IN_ORDER
SPIN_host := sound HOST
SPIN_mixed := sound MIXED
SPIN_single := sound SINGLE LOSSLESS
SPIN_single-with-loss := stuck SINGLE
SPIN_single-unconfirmed := stuck SINGLE LOSSLESS WITHOUT_CONFIRMATION
SPIN_host-unconfirmed := too-high HOST WITHOUT_CONFIRMATION
SPIN_thesis-spa-equal-times := stuck SPA WITHOUT_HANDSHAKE
SPIN_thesis-spa-distinct-times := sound SPA WITHOUT_HANDSHAKE DISTINCT_TIMES

SPIN_count := sound
SPIN_count-distant := sound DISTANT
SPIN_count-three-nodes := sound NODES=3 MESSAGES=2
SPIN_count-wrapping := sound QUOTA=1
SPIN_count-without-holding := too-high WITHOUT_HOLDING
SPIN_count-without-epoch := too-high WITHOUT_EPOCH_IN_VECTOR
SPIN_count-received-early := too-high RECEIVED_BEFORE_CLOCK
SPIN_count-always-turning := restless ALWAYS_TURNING
SPIN_count-without-quota := too-high QUOTA=1 WITHOUT_QUOTA
SPIN_count-without-zero-test := too-high WITHOUT_ZERO_TEST

SPIN_CHECKS := $(addprefix formal-spin-,spa spa-fifo tpa host mixed single single-with-loss \
               single-unconfirmed host-unconfirmed thesis-spa-equal-times thesis-spa-distinct-times \
               count $(addprefix count-,distant three-nodes wrapping without-holding without-epoch \
               received-early always-turning without-quota without-zero-test))

.PHONY: formal formal-spin $(SPIN_CHECKS)
formal: formal-spin
formal-spin: $(SPIN_CHECKS)

$(SPIN_CHECKS): formal-spin-%:
	tb/formal/spin/check.sh $(if $(filter count%,$*),count,system) $(BUILD)/formal/spin/$* \
	    $(firstword $(SPIN_$*)) \
	    $(addprefix -D,$(wordlist 2,$(words $(SPIN_$*)),$(SPIN_$*)))
